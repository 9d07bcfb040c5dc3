import type { Link } from "../../network/link.js";
import { total } from "../numerics/total.js";
import type { LeftoverService } from "../schedulers/scheduler.js";
import { sumOf } from "../traffic/arrival-curve.js";
import type { Bucket } from "../traffic/source.js";
import type { Aggregate, Queue } from "./port.js";
import { rateLeftBy } from "./supply.js";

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
  /** Together they never exceed this: the input link's line shaping, or their regulator's buckets. Its rate may be Infinity. */
  readonly shaping: Bucket;
  /** Whether what the port's regulator still holds counts as having come. */
  readonly includesHeld: boolean;
}

const NO_SHAPING: Bucket = { burstBits: 0, rateBps: Infinity };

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

/** Whether the traffic is within what the service leaves, in the long run. */
function isStable(queue: Queue, service: LeftoverService, rateBps: (aggregate: Aggregate) => number): boolean {
  const rateOf = ({ aggregates }: Queue): number => total([...aggregates], rateBps);
  return rateOf(queue) < rateLeftBy(service, queue, total(service.crossQueues, rateOf));
}

/** True if the queue has leftover services, and its traffic takes all of each. */
export function isOverloaded(queue: Queue, rateBps: (aggregate: Aggregate) => number): boolean {
  const { services } = queue.supply;
  return services.length > 0 && !services.some((service) => isStable(queue, service, rateBps));
}

/** The queue's own aggregates, and those from which nothing shields it. */
export function unavoidableTrafficAt(queue: Queue): Aggregate[] {
  const [first] = leftoversByInput(queue, "delay");
  return first ? aggregatesIn(first) : [...queue.aggregates];
}

function findLeftovers(queue: Queue, measure: Measure): LeftoverByInput[] {
  const { scheduler, flows, link } = queue.port;
  const isBacklog = measure === "backlog";
  // A buffer holds the whole of a packet until its last bit has left.
  const heldBits = isBacklog ? queue.largestPacketBits : 0;
  const isInOrder = scheduler.keepsOrder || isBacklog || (flows.size === 1 && queue.aggregates.size === 1);
  const inOrder = isInOrder ? inputsOf([queue], link, isBacklog) : [];
  return queue.supply.services.map((service) => ({
    ...service,
    blockingBits: heldBits + service.blockingBits,
    inOrder,
    overtaking: inputsOf(isInOrder ? service.crossQueues : [queue, ...service.crossQueues], link, false),
  }));
}

function inputsOf(queues: readonly Queue[], link: Link, includesHeld: boolean): Input[] {
  const byLink = new Map<Link | null, Aggregate[]>();
  for (const queue of queues) {
    for (const aggregate of queue.aggregates) {
      const known = byLink.get(aggregate.inputLink);
      if (known) known.push(aggregate);
      else byLink.set(aggregate.inputLink, [aggregate]);
    }
  }
  return [...byLink].map(([inputLink, aggregates]) => {
    // A regulator ends line shaping, since it may release many bursts at once.
    const shaping = !inputLink
      ? NO_SHAPING
      : !link.regulator
        ? lineShaping(aggregates, inputLink, link)
        : includesHeld
          ? NO_SHAPING
          : regulatorShaping(aggregates);
    return { aggregates, shaping, includesHeld };
  });
}

function lineShaping(aggregates: readonly Aggregate[], inputLink: Link, link: Link): Bucket {
  let [burstBits, leastBits] = [0, Infinity];
  for (const { traffic } of aggregates) {
    burstBits = Math.max(burstBits, traffic.summary.largestPacketBits);
    leastBits = Math.min(leastBits, traffic.summary.leastFramedBits);
  }
  const [before, here] = [inputLink.overheadBits ?? 0, link.overheadBits ?? 0];
  if (before === here) return { burstBits, rateBps: inputLink.lineRateBps };
  // The size of packet that grows most, or shrinks least, between the two framings.
  const payloadBits = here > before ? leastBits : burstBits - here;
  return { burstBits, rateBps: (inputLink.lineRateBps * (payloadBits + here)) / (payloadBits + before) };
}

function regulatorShaping(aggregates: readonly Aggregate[]): Bucket {
  const buckets = aggregates.map(({ traffic: { regulated } }) =>
    regulated.passing || !regulated.held ? [] : [regulated.held],
  );
  return sumOf(buckets).at(0) ?? NO_SHAPING;
}
