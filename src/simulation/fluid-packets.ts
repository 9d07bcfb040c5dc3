import type { Flow } from "../network/flow.js";
import { type Link, meanServiceRateBps } from "../network/link.js";
import { offeredBps } from "./overloads.js";
import { schedulerOf } from "./schedulers/index.js";
import type { Scope } from "./scope.js";
import { type FlowSenders, simulatedTraffic } from "./sources/flow-senders.js";

const PACKETS_PER_GRAIN = 16;
/** Where all traffic is perfectly smooth, a packet takes this long on the watched flow's slowest link. */
const SMOOTH_PACKET_SECONDS = 1e-6;

/** A packet size that is small beside every amount in which data comes, is served or is held. Zero if there is no fluid. */
export function fluidPacketBitsFor({ copies, links }: Scope, requestedBits: number | null): number {
  const flows = [...copies.keys()];
  if (flows.every((flow) => flow.packetBits > 0)) return 0;
  if (requestedBits !== null) return requestedBits;
  const grains = [...flows.map(trafficGrainBits), ...links.map(serviceGrainBits)].filter((bits) => bits > 0);
  const packetBits =
    grains.length > 0
      ? leastOf(grains) / PACKETS_PER_GRAIN
      : SMOOTH_PACKET_SECONDS * leastOf(links.map((link) => link.rateBps));
  const buffers = links
    .flatMap(({ bufferBits, classes = [] }) => [bufferBits, ...classes.map((one) => one.bufferBits ?? Infinity)])
    .filter((bits) => bits > 0);
  return Math.min(packetBits, leastOf(buffers) / PACKETS_PER_GRAIN);
}

function leastOf(figures: readonly number[]): number {
  return figures.reduce((least, figure) => Math.min(least, figure), Infinity);
}

/**
 * About how much longer a delay can be for it. At each hop, every stream of stand-in packets may be one packet ahead of
 * its fluid, and one more packet may be in transmission. That much is drained at the rate that the flow can count on.
 */
export function fluidErrorSeconds(scope: Scope, flowSenders: readonly FlowSenders[], fluidPacketBits: number): number {
  let seconds = 0;
  for (const { link } of scope.watchedPath) {
    const crossing = flowSenders.flatMap((senders) =>
      (scope.copies.get(senders.flow) ?? []).filter((copy) => copy.link === link).map(() => senders),
    );
    const streams = crossing.reduce(
      (sum, { flow, senders, copies }) => sum + (flow.packetBits ? 0 : senders * copies),
      0,
    );
    if (streams > 0) seconds += ((streams + 1) * fluidPacketBits) / drainRateBps(link, scope.watched, crossing);
  }
  return seconds;
}

function drainRateBps(link: Link, watched: Flow, crossing: readonly FlowSenders[]): number {
  const rateBps = meanServiceRateBps(link);
  const scheduler = schedulerOf(link);
  const spareBps = crossing
    .filter(({ flow }) => scheduler.overtakes(flow, watched, link))
    .reduce((spare, senders) => spare - offeredBps(senders, link), rateBps);
  const leftBps = spareBps > 0 ? spareBps : rateBps;
  return scheduler.shareBps?.(leftBps, link, watched) ?? leftBps;
}

function trafficGrainBits({ traffic, packetBits }: Flow): number {
  return packetBits || (simulatedTraffic(traffic.kind)?.fluidGrainBits(traffic) ?? 0);
}

function serviceGrainBits({ service, rateBps }: Link): number {
  if (service.kind === "poisson") return service.quantumBits;
  return service.kind === "slotted" ? rateBps * service.slotSeconds : 0;
}
