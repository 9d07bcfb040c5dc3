import { Port } from "../calculus/queues/port.js";
import { copiesAt } from "../calculus/traffic/aggregate-traffic.js";
import { framed } from "../calculus/traffic/scaling.js";
import { sourceOf } from "../calculus/traffic/source-of.js";
import type { Flow } from "../network/flow.js";
import { classOf, type Link, meanServiceRateBps } from "../network/link.js";

/** Rates that are written to add up to a limit may pass it by this share. */
const ROUNDING = 1e-12;

export function exceeds(amount: number, limit: number): boolean {
  return amount > limit * (1 + ROUNDING);
}

/** The mean rate of all its sources and copies, with the link's overhead. */
export function wireRateBps(link: Link, flow: Flow): number {
  return copiesAt(flow, link) * flow.sources * sourceOf(framed(flow, link.overheadBits ?? 0)).meanRateBps;
}

/** False if the flow could not be admitted on the link even if it had it to itself. */
export function canCarry(link: Link, flow: Flow): boolean {
  const rateBps = wireRateBps(link, flow);
  if (exceeds(rateBps, meanServiceRateBps(link))) return false;
  if (!flow.sla) return true;
  const idleSlopeBps = classOf(link, flow.trafficClass)?.idleSlopeBps ?? Infinity;
  return !exceeds(rateBps, idleSlopeBps) && !starvationAt(link, flow.trafficClass);
}

const idlePorts = new WeakMap<Link, Port>();

/** How best effort can starve the class at the link, as a sentence, or null. No flow has a say in it. */
export function starvationAt(link: Link, trafficClass: number): string | null {
  if (!link.classes) return null;
  const port = idlePorts.get(link) ?? new Port(link);
  idlePorts.set(link, port);
  return port.queueFor(trafficClass).supply.obstacle;
}
