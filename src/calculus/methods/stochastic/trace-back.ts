import type { NetworkView } from "../../network-view.js";
import type { Receiver } from "../../receiver.js";
import type { Basis } from "../../schedulers/scheduler.js";
import { sustainedBucketOf } from "../worst-case/arrival-curve.js";
import { checkedFixedPoint } from "../worst-case/checked-fixed-point.js";
import { charge, type Prices } from "../worst-case/prices.js";
import { drainBps, serviceUnder } from "../worst-case/queue-service.js";
import { hopsTo, restOf, type Trunk, type TrunkQueue } from "../worst-case/trunk-graph.js";

const MAX_HOPS = 5_000;
const MAX_ROUNDS = 300;
const MAX_VISITS = 300_000;

/** The flow, the rest of its trunk, or another trunk. */
interface Track {
  readonly trunk: Trunk;
  readonly rateBps: number;
  readonly isOwn: boolean;
}

/**
 * Moves the prices of the cuts back to the sources and links, through SFA's growth of bursts. With `ownLatencies`, it
 * also prices the latency of the flow's leftover curve at each hop. Returns false if too much lies upstream.
 * The prices of the queues' bursts solve the transpose of SFA's fixed point, and are checked in the same way.
 */
export function traceBack(receiver: Receiver, basis: Basis, prices: Prices, ownLatencies: boolean): boolean {
  const { network, flow } = receiver;
  const ownHops = hopsTo(receiver);
  const ownTrunk = ownHops[0].trunk;
  const starts = [...prices.cuts.keys()].flatMap((hop) => hop.previous ?? []).concat(ownLatencies ? ownHops : []);
  const queues = upstreamOf(network, basis, new Set(starts.map((hop) => hop.queue)));
  if (!queues) return false;
  const slots = new Map(queues.map((queue, slot) => [queue, slot]));
  const services = queues.map((queue) => serviceUnder(network, queue, basis));
  const tracks = [...new Set(queues.flatMap(({ hops }) => hops.map((hop) => hop.trunk)))].flatMap((trunk): Track[] =>
    trunk === ownTrunk
      ? [
          { trunk, rateBps: sustainedBucketOf(flow).rateBps, isOwn: true },
          { trunk, rateBps: restOf(trunk, flow).rateBps, isOwn: false },
        ]
      : [{ trunk, rateBps: trunk.rateBps, isOwn: false }],
  );
  const walks = tracks.map(({ trunk, rateBps, isOwn }) => {
    const hops = trunk.hops.toReversed();
    return hops.map((hop) => {
      const slot = slots.get(hop.queue) ?? -1;
      const service = services[slot];
      return {
        slot,
        drain: service ? drainBps(hop.queue, service, rateBps) : 0,
        cutPrice: prices.cuts.get(hop) ?? 0,
        ownPrice: isOwn && ownLatencies && ownHops.includes(hop) ? 1 : 0,
        heldBits: hops.some(({ previous }) => previous === hop) ? hop.queue.packetBits : 0,
        before: hop.previous ? hops.indexOf(hop.previous) : hops.length,
      };
    });
  });

  const workPrices = new Float64Array(queues.length);
  const sourcePrices = new Float64Array(tracks.length);
  let heldSeconds = 0;
  const step = (burstPrices: Float64Array): Float64Array => {
    workPrices.fill(0);
    heldSeconds = 0;
    tracks.forEach(({ rateBps }, track) => {
      // The price of the burst that leaves each hop, and last that of the source's.
      const leaving = new Float64Array(walks[track].length + 1);
      walks[track].forEach(({ slot, drain, cutPrice, ownPrice, heldBits, before }, position) => {
        const latencyPrice = leaving[position] * rateBps + ownPrice;
        let price = leaving[position] + cutPrice;
        if (slot >= 0) {
          const workPrice = latencyPrice > 0 ? latencyPrice / drain : 0;
          workPrices[slot] += workPrice;
          heldSeconds += workPrice * heldBits;
          price = workPrice < Infinity ? price + burstPrices[slot] - workPrice : Infinity;
        }
        leaving[before] += price;
      });
      sourcePrices[track] = leaving[walks[track].length];
    });
    const next = workPrices.slice();
    services.forEach((service, slot) => {
      for (const crossQueue of service?.crossQueues ?? [])
        next[slots.get(crossQueue) ?? slot] += (service?.crossWeight ?? 1) * workPrices[slot];
    });
    return next;
  };
  const visits = walks.reduce((sum, walk) => sum + walk.length, 1);
  step(checkedFixedPoint(queues.length, step, Math.min(MAX_ROUNDS, Math.ceil(MAX_VISITS / visits))));

  prices.cuts.clear();
  prices.fixedSeconds += heldSeconds;
  queues.forEach(({ link }, slot) => {
    if (workPrices[slot] === 0) return;
    prices.fixedSeconds += workPrices[slot] * (services[slot]?.stallBits ?? Infinity);
    charge(prices.stalls, link, workPrices[slot] * (services[slot]?.share ?? 1));
  });
  tracks.forEach(({ trunk, isOwn }, track) => {
    if (isOwn) prices.own += sourcePrices[track];
    else charge(prices.bursts, trunk, sourcePrices[track]);
  });
  return true;
}

/** Adds every queue whose traffic can reach or delay those given. */
function upstreamOf(network: NetworkView, basis: Basis, queues: Set<TrunkQueue>): TrunkQueue[] | null {
  let hopCount = 0;
  for (const queue of queues) {
    hopCount += queue.hops.length;
    if (hopCount > MAX_HOPS) return null;
    for (const crossQueue of serviceUnder(network, queue, basis)?.crossQueues ?? []) queues.add(crossQueue);
    for (const { previous } of queue.hops) if (previous) queues.add(previous.queue);
  }
  return [...queues];
}
