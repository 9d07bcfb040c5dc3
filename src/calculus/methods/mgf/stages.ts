import { total } from "../../numerics/total.js";
import type { Aggregate, Queue } from "../../queues/port.js";
import { regulates, regulatorNote } from "../../queues/supply.js";
import type { Basis } from "../../schedulers/scheduler.js";
import { afterCycle } from "./cycles.js";
import { isStable, type StageService, stageServicesFor } from "./stage-service.js";

const MOST_STAGES = 512;
const MOST_AGGREGATES = 16_384;

/** One copy of a link in the tree that the network unfolds into. */
export interface Stage extends StageService {
  /** Its place in the list of stages, which puts each before those that feed it. */
  readonly index: number;
  /** The stage that it feeds. */
  readonly next: Stage | null;
  /** The stage that stands for each queue upstream. */
  readonly feeders: Map<Queue, Stage>;
  /** The flow's queue here, if the time that the flow spends in this stage is part of what is bounded. */
  readonly ownQueue: Queue | null;
}

export function tooLarge({ queue }: Aggregate): string {
  return `Too many routes and kinds of source lead to link \`${queue.port.link.name}\` to follow each one back.`;
}

/**
 * Copies each link once for each way in which it can delay `hops`, which are consecutive hops of one flow.
 * @param heldBits the packet that counts as served by the last hop only once it is whole.
 * @returns the stages, or why there is no bound.
 */
export function unfoldStages(hops: readonly Aggregate[], heldBits: number, basis: Basis): Stage[] | string {
  const last = hops[hops.length - 1];
  const queueBefore = new Map(hops.slice(1).map((hop, i) => [hop.queue, hops[i].queue]));
  const stages: Stage[] = [];
  /** Returns why there is no bound, or null. */
  const addPort = (wanted: ReadonlyMap<Queue, number>, next: Stage | null, ownQueue: Queue | null): string | null => {
    const services = stageServicesFor(wanted, basis);
    if (typeof services === "string") return services;
    for (const service of services) {
      // A class with priority may be in the stages of several that share. Only the first of them forwards it.
      const forwarded = service.queues.filter((queue) => !next?.feeders.has(queue));
      const isOwn = ownQueue !== null && forwarded.includes(ownQueue);
      const stage = { ...service, index: stages.length, next, feeders: new Map(), ownQueue: isOwn ? ownQueue : null };
      for (const queue of forwarded) next?.feeders.set(queue, stage);
      stages.push(stage);
    }
    return null;
  };

  const obstacle = addPort(new Map([[last.queue, heldBits]]), null, last.queue);
  if (obstacle) return obstacle;
  let aggregates = 0;
  for (const stage of stages) {
    const { name, service } = stage.link;
    aggregates += total(stage.queues, (queue) => queue.aggregates.size);
    if (feedsItself(stage)) return afterCycle(last);
    if (stages.length > MOST_STAGES || aggregates > MOST_AGGREGATES) return tooLarge(last);
    if (service.kind === "ebl") return `The \`ebl\` service of link \`${name}\` has no moment generating function.`;
    if (regulates(stage.served.port)) return regulatorNote(stage.link);
    if (!isStable(stage)) return `Link \`${name}\` is overloaded: its traffic reaches its rate on average.`;
    const ownQueue = (stage.ownQueue && queueBefore.get(stage.ownQueue)) ?? null;
    for (const wanted of feedingQueuesByPort(stage)) {
      const upstream = addPort(wanted, stage, ownQueue);
      if (upstream) return upstream;
    }
  }
  return stages;
}

/** A cycle that only shows here runs through the other classes of a port, where the share of its own was of no use. */
function feedsItself({ queues, next }: Stage): boolean {
  for (let later = next; later; later = later.next) {
    if (later.queues.length === queues.length && later.queues.every((queue, i) => queue === queues[i])) return true;
  }
  return false;
}

/** Each with the largest packet that it forwards to the stage. */
function feedingQueuesByPort(stage: Stage): Iterable<Map<Queue, number>> {
  const ports = new Map<Queue["port"], Map<Queue, number>>();
  for (const { parent, traffic } of aggregatesAt(stage)) {
    if (!parent) continue;
    const wanted = ports.get(parent.queue.port) ?? new Map<Queue, number>();
    wanted.set(parent.queue, Math.max(wanted.get(parent.queue) ?? 0, traffic.summary.largestPacketBits));
    ports.set(parent.queue.port, wanted);
  }
  return ports.values();
}

export function aggregatesAt(stage: Stage): Aggregate[] {
  return stage.queues.flatMap((queue) => [...queue.aggregates]);
}
