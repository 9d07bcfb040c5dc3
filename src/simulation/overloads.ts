import { type Link, meanServiceRateBps } from "../network/link.js";
import { schedulerOf } from "./schedulers/index.js";
import type { Scope } from "./scope.js";
import type { FlowSenders } from "./sources/flow-senders.js";

/** A queue that is offered at least what it can send. */
export interface Overload {
  readonly link: Link;
  /** Null if it is the whole link. */
  readonly trafficClass: number | null;
}

/** With the link's overhead. */
export function offeredBps({ sender, senders, copies }: FlowSenders, link: Link): number {
  return (sender.meanRateBps + sender.packetsPerSecond * (link.overheadBits ?? 0)) * senders * copies;
}

export function overloadsOf(scope: Scope, flowSenders: readonly FlowSenders[]): Overload[] {
  const loads = new Map(scope.links.map((link) => [link, new Map<number, number>()]));
  for (const senders of flowSenders) {
    const { trafficClass } = senders.flow;
    for (const { link } of scope.copies.get(senders.flow) ?? []) {
      const loadsBps = loads.get(link) as Map<number, number>;
      loadsBps.set(trafficClass, (loadsBps.get(trafficClass) ?? 0) + offeredBps(senders, link));
    }
  }
  return [...loads].flatMap(([link, declaredBps]) => overloadsAt(link, declaredBps));
}

function overloadsAt(link: Link, declaredBps: ReadonlyMap<number, number>): Overload[] {
  const totalBps = [...declaredBps.values()].reduce((sum, loadBps) => sum + loadBps);
  if (totalBps >= meanServiceRateBps(link)) return [{ link, trafficClass: null }];
  const loadsBps = new Map(declaredBps);
  for (const { trafficClass, bestEffortBits } of link.classes ?? []) {
    if (bestEffortBits !== null) loadsBps.set(trafficClass, Infinity);
  }
  return [...declaredBps]
    .filter(
      ([trafficClass, loadBps]) => loadBps >= (schedulerOf(link).mostBps?.(link, trafficClass, loadsBps) ?? Infinity),
    )
    .map(([trafficClass]) => ({ link, trafficClass }));
}
