import type { Flow } from "../../network/flow.js";
import type { LinkClass } from "../../network/link-class.js";
import { classOf, type Link } from "../../network/link.js";
import { SCHEDULER_RULES } from "../../network/schedulers.js";
import { schedulerOf } from "../schedulers/index.js";
import { largestPacketBitsIn, type SchedulerModel } from "../schedulers/scheduler.js";
import { AggregateTraffic } from "../traffic/aggregate-traffic.js";
import { sourceOf } from "../traffic/source-of.js";
import { type QueueSupply, supplyOf } from "./supply.js";

const MAX_LISTED_NEWCOMERS = 256;

export interface Newcomer {
  readonly flow: Flow;
  readonly aggregate: Aggregate;
}

/** A link's output port. */
export class Port {
  readonly flows = new Set<Flow>();
  /** Rises whenever a flow comes or goes. */
  version = 0;
  /** The flows that have come, in order, for those who keep sums. A new list tells them to sum anew. */
  newcomers: Newcomer[] = [];
  private readonly allQueues: Queue[] = [];

  readonly scheduler: SchedulerModel;

  constructor(readonly link: Link) {
    this.scheduler = schedulerOf(link);
    for (const { trafficClass, bestEffortBits } of link.classes ?? []) {
      if (bestEffortBits === null) continue;
      const queue = this.queueFor(trafficClass);
      queue.bestEffortBits = Math.max(queue.bestEffortBits, bestEffortBits + (link.overheadBits ?? 0));
    }
  }

  /** Those that carry flows, by class. */
  get queues(): Queue[] {
    return this.allQueues.filter((queue) => queue.aggregates.size > 0);
  }

  /** Those that carry flows or best effort, by class. */
  get busyQueues(): Queue[] {
    return this.allQueues.filter((queue) => queue.aggregates.size > 0 || queue.bestEffortBits > 0);
  }

  get largestPacketBits(): number {
    return largestPacketBitsIn(this.busyQueues);
  }

  get meanTrafficBps(): number {
    return this.queues.reduce((sum, queue) => sum + queue.meanTrafficBps, 0);
  }

  add(flow: Flow, aggregate: Aggregate): void {
    const { traffic } = aggregate;
    // Smaller packets raise the jitter of their whole aggregate, and a second flow ends the order that one alone has.
    const raisesJitter = traffic.flows.size > 0 && sourceOf(flow).leastPacketBits < traffic.summary.leastPacketBits;
    if (raisesJitter || this.flows.size <= 1 || this.newcomers.length >= MAX_LISTED_NEWCOMERS) this.newcomers = [];
    else this.newcomers.push({ flow, aggregate });
    traffic.add(flow);
    this.flows.add(flow);
    this.version++;
  }

  remove(flow: Flow, aggregate: Aggregate): void {
    aggregate.traffic.remove(flow);
    this.flows.delete(flow);
    this.version++;
  }

  queueFor(trafficClass: number): Queue {
    const key = SCHEDULER_RULES[this.link.scheduler].hasClasses ? trafficClass : 0;
    let queue = this.allQueues.find((known) => known.trafficClass === key);
    if (!queue) {
      queue = new Queue(this, key);
      this.allQueues.push(queue);
      this.allQueues.sort((a, b) => a.trafficClass - b.trafficClass);
    }
    return queue;
  }

  feeders(): Port[] {
    const ports = new Set<Port>();
    for (const queue of this.allQueues)
      for (const { parent } of queue.aggregates) if (parent) ports.add(parent.queue.port);
    return [...ports];
  }
}

/** One traffic class at a port, or all of them where the scheduler knows no classes. */
export class Queue {
  readonly aggregates = new Set<Aggregate>();
  /** The aggregate of the flows that start here. */
  entering: Aggregate | null = null;
  /** The largest packet of the undeclared traffic that may fill it. Zero if there is none. */
  bestEffortBits = 0;
  readonly linkClass: LinkClass | undefined;
  /** Counts what a regulator holds for it too. */
  readonly bufferBits: number;
  private known: (QueueSupply & { version: number }) | null = null;

  constructor(
    readonly port: Port,
    readonly trafficClass: number,
  ) {
    this.linkClass = classOf(port.link, trafficClass);
    this.bufferBits = this.linkClass?.bufferBits ?? port.link.bufferBits;
  }

  get supply(): QueueSupply {
    const { version } = this.port;
    if (this.known?.version !== version) this.known = { ...supplyOf(this), version };
    return this.known;
  }

  get largestPacketBits(): number {
    let largest = this.bestEffortBits;
    for (const { traffic } of this.aggregates) largest = Math.max(largest, traffic.summary.largestPacketBits);
    return largest;
  }

  get meanTrafficBps(): number {
    let total = 0;
    for (const aggregate of this.aggregates) total += aggregate.traffic.summary.meanRateBps;
    return total;
  }
}

/** The flows that reach a queue through the same queues, and so with the same delays behind them. */
export class Aggregate {
  readonly children = new Map<Queue, Aggregate>();
  readonly traffic: AggregateTraffic;
  /** The link that it comes over. Null where its flows start. */
  readonly inputLink: Link | null;
  /** Itself, or the nearest one before it, that comes through a regulator. One that starts at a port needs none. */
  readonly lastRegulated: Aggregate | null;

  constructor(
    readonly queue: Queue,
    readonly parent: Aggregate | null,
  ) {
    this.inputLink = parent?.queue.port.link ?? null;
    this.traffic = new AggregateTraffic(queue.port.link);
    this.lastRegulated = parent && (queue.port.link.regulator ? this : parent.lastRegulated);
  }
}
