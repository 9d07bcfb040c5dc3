import type { NetworkView } from "../../network-view.js";
import type { Bucket } from "../../traffic/source.js";
import { burstsOf, lostBits } from "../worst-case/bursts.js";
import { drainBps, isFifo, leftoverBps, queueServicesOf } from "../worst-case/queue-service.js";
import type { Hop } from "../worst-case/trunk-graph.js";

/** A rate-latency curve. Under FIFO, each second more of latency also buys a jump of `jumpBps` bits at its start. */
export interface HopCurve {
  readonly rateBps: number;
  readonly latencySeconds: number;
  readonly jumpBps: number;
}

/** For each hop, the curves left to the part `own` of a trunk, whose other flows make up `rest`. */
export function hopCurvesOf(network: NetworkView, hops: readonly Hop[], own: Bucket, rest: Bucket): HopCurve[][] {
  const { bitsByHop, bitsByQueue, tfaSeconds } = network.shared(burstsOf);
  const services = network.shared(queueServicesOf);

  const curvesAt = ({ id, queue }: Hop, rateBps: number, siblingBits: number): HopCurve[] => {
    // A part of a trunk fits the trunk's burst even at its own, lower rate: see docs/methods/sfa.md.
    const crossBits = Math.max(0, bitsByQueue[queue.id] - bitsByHop[id]) + Math.min(siblingBits, bitsByHop[id]);
    const heldBits = id === hops[hops.length - 1].id ? 0 : queue.packetBits;
    const curves = services[queue.id].map((service) => ({
      rateBps: leftoverBps(queue, service, rateBps),
      latencySeconds:
        (lostBits(queue, service, bitsByQueue) + crossBits + heldBits) / drainBps(queue, service, rateBps),
      jumpBps: isFifo(queue) ? service.rateBps : 0,
    }));
    // A bound on the hop's delay is a service curve too, and the one that knows of line shaping.
    curves.push({ rateBps: Infinity, latencySeconds: tfaSeconds[queue.id], jumpBps: 0 });
    return curves.filter((curve) => curve.latencySeconds < Infinity);
  };

  let [ownBits, restBits] = [own.burstBits, rest.burstBits];
  return hops.map((hop) => {
    const curves = curvesAt(hop, own.rateBps, restBits);
    if (rest.rateBps > 0) restBits += rest.rateBps * leastLatencySeconds(curvesAt(hop, rest.rateBps, ownBits));
    ownBits += own.rateBps * leastLatencySeconds(curves);
    return curves;
  });
}

function leastLatencySeconds(curves: readonly HopCurve[]): number {
  return Math.min(...curves.map((curve) => curve.latencySeconds));
}
