import { type Link, meanServiceRateBps } from "../../network/link.js";
import { total } from "../numerics/total.js";
import type { LeftoverService } from "../schedulers/scheduler.js";
import type { Aggregate, Queue } from "./port.js";

/** A leftover service with the traffic that it counts, by the link that brings it, as line shaping needs. */
export interface LeftoverByInput extends LeftoverService {
  /** Counts until the data in question comes. */
  readonly inOrder: readonly Input[];
  /** Counts until that data leaves. */
  readonly overtaking: readonly Input[];
}

/** The aggregates that come over one input link, or that start at the port. */
export interface Input {
  readonly aggregates: readonly Aggregate[];
  /** Line shaping: together they bring at most largestPacketBits + lineRateBps · t. Infinity if nothing shapes them. */
  readonly lineRateBps: number;
  readonly largestPacketBits: number;
}

export type Measure = "delay" | "backlog";

const remembered = new WeakMap<Queue, { version: number; services: readonly LeftoverByInput[] }>();

/** One for each of the queue's leftover services. */
export function leftoversByInput(queue: Queue, measure: Measure): readonly LeftoverByInput[] {
  if (measure === "backlog") return findLeftovers(queue, measure);
  const { version } = queue.port;
  const known = remembered.get(queue);
  if (known?.version === version) return known.services;
  const services = findLeftovers(queue, measure);
  remembered.set(queue, { version, services });
  return services;
}

export function aggregatesIn({ inOrder, overtaking }: LeftoverByInput): Aggregate[] {
  return [...inOrder, ...overtaking].flatMap((input) => input.aggregates);
}

/** True if the traffic takes all of the share, whichever service is relied on. */
export function isOverloaded(queue: Queue, rateBps: (aggregate: Aggregate) => number): boolean {
  return leftoversByInput(queue, "delay").every(
    (service) => total(aggregatesIn(service), rateBps) >= service.share * meanServiceRateBps(queue.port.link),
  );
}

/** The queue's own aggregates, and those from which nothing shields it. */
export function unavoidableTrafficAt(queue: Queue): Aggregate[] {
  return aggregatesIn(leftoversByInput(queue, "delay")[0]);
}

function findLeftovers(queue: Queue, measure: Measure): LeftoverByInput[] {
  const { scheduler, flows } = queue.port;
  // A buffer holds the whole of a packet until its last bit has left.
  const heldBits = measure === "backlog" ? queue.largestPacketBits : 0;
  const isInOrder = scheduler.keepsOrder || measure === "backlog" || flows.size === 1;
  const inOrder = isInOrder ? inputsOf([queue]) : [];
  return queue.leftoverServices.map((service) => ({
    ...service,
    blockingBits: heldBits + service.blockingBits,
    inOrder,
    overtaking: inputsOf(isInOrder ? service.crossQueues : [queue, ...service.crossQueues]),
  }));
}

function inputsOf(queues: readonly Queue[]): Input[] {
  const inputs = new Map<Link | null, { aggregates: Aggregate[]; lineRateBps: number; largestPacketBits: number }>();
  for (const queue of queues) {
    for (const aggregate of queue.aggregates) {
      const { inputLink, traffic } = aggregate;
      const input = inputs.get(inputLink) ?? {
        aggregates: [],
        lineRateBps: inputLink?.lineRateBps ?? Infinity,
        largestPacketBits: 0,
      };
      input.aggregates.push(aggregate);
      input.largestPacketBits = Math.max(input.largestPacketBits, traffic.summary.largestPacketBits);
      inputs.set(inputLink, input);
    }
  }
  return [...inputs.values()];
}
