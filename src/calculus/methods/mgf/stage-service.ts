import { type Link, meanServiceRateBps } from "../../../network/link.js";
import { total } from "../../numerics/total.js";
import type { Queue } from "../../queues/port.js";
import { type Basis, type LeftoverService, WHOLE_LINK } from "../../schedulers/scheduler.js";
import { hasConstantService } from "../../service.js";

/** While these queues hold data, they get `share` of the link's service in (s + latencySeconds, t], less `withheldBits`. */
export interface StageService {
  readonly link: Link;
  readonly queues: readonly Queue[];
  /** The queue whose bits count in full. Those of the others count `crossWeight` times. */
  readonly served: Queue;
  readonly crossWeight: number;
  readonly share: number;
  readonly latencySeconds: number;
  readonly withheldBits: number;
}

/** The queue itself, and those that can delay it under every leftover service. */
export function unavoidableQueuesOf(queue: Queue): Queue[] {
  return queuesUnder(queue, queue.supply.services.at(0) ?? WHOLE_LINK);
}

export function weightIn({ served, crossWeight }: StageService, queue: Queue): number {
  return queue === served ? 1 : crossWeight;
}

export function isStable(service: StageService): boolean {
  const rateBps = total(service.queues, (queue) => weightIn(service, queue) * queue.meanTrafficBps);
  return rateBps < service.share * meanServiceRateBps(service.link);
}

/**
 * Services that cover some queues of one port, on the given basis unless only the other is stable. Each queue comes with
 * the largest of its packets that count as served only once they are whole, because another link waits for them.
 */
export function stageServicesFor(wanted: ReadonlyMap<Queue, number>, basis: Basis): StageService[] | string {
  const unserved = [...wanted.keys()].find((queue) => usableServicesOf(queue).length === 0);
  if (unserved) {
    return (
      unserved.supply.obstacle ??
      `Link \`${unserved.port.link.name}\` has random service, of which packets get no known share.`
    );
  }
  const preferred = cover(wanted, basis);
  return preferred.every(isStable) ? preferred : cover(wanted, basis === "share" ? "leftover" : "share");
}

/** A queue that is another's cross traffic joins that one's stage, so those with the most of it choose first. */
function cover(wanted: ReadonlyMap<Queue, number>, basis: Basis): StageService[] {
  const chosen = [...wanted.keys()].map((queue) => {
    const usable = usableServicesOf(queue);
    return { queue, service: usable.find((service) => service.basis === basis) ?? usable[0] };
  });
  const stages: StageService[] = [];
  for (const { queue, service } of chosen.sort((a, b) => b.service.crossQueues.length - a.service.crossQueues.length)) {
    if (stages.some(({ queues }) => queues.includes(queue))) continue;
    const { link } = queue.port;
    const { share, crossWeight } = service;
    const queues = queuesUnder(queue, service);
    const base = { link, queues, served: queue, crossWeight, share };
    const lostBits = service.blockingBits + Math.max(...queues.map((member) => wanted.get(member) ?? 0));
    const latencySeconds = link.latencySeconds * (lags(service) ? 2 : 1);
    stages.push(
      hasConstantService(link)
        ? { ...base, latencySeconds: latencySeconds + lostBits / (share * link.rateBps), withheldBits: 0 }
        : { ...base, latencySeconds, withheldBits: lostBits },
    );
  }
  return stages;
}

function usableServicesOf({ supply, port }: Queue): LeftoverService[] {
  return supply.services.filter((service) => !lags(service) || hasConstantService(port.link));
}

/** Packets trail a share by some of the link's work, which takes a known time only under constant service. */
function lags({ share, blockingBits }: LeftoverService): boolean {
  return share < 1 && blockingBits > 0;
}

function queuesUnder(queue: Queue, { crossQueues }: LeftoverService): Queue[] {
  return queue.port.queues.filter((other) => other === queue || crossQueues.includes(other));
}
