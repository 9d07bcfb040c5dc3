import { MinHeap } from "../../network/routing/min-heap.js";
import type { PortOrder } from "./port-order.js";
import type { Aggregate, Port, Queue } from "./port.js";
import type { QueueGraph } from "./queue-graph.js";

/**
 * What a queue needs if the budgets upstream hold. It may stop refining its answer once that is within `budget`.
 * Infinity if it has no bound. Unless `hasUpstreamRisen`, only traffic has changed since it was last asked.
 */
export type Need = (queue: Queue, budget: number, hasUpstreamRisen: boolean) => number;

/** Keeps every budget strictly above its need, which the argument about the first late packet relies on. */
const LEAST_SPARE = 1e-15;
const ROUNDING = 1e-9;
const CYCLE_SLACK = 1e-4;
const MAX_RAISES = 400;
/** A budget whose raises have not shrunk this many times in a row is taken to diverge. */
const MAX_GROWING_RAISES = 16;

interface Progress {
  raises: number;
  growingRaises: number;
  lastRaise: number;
}

/**
 * A bound for each queue, raised until each is at least its need under all the others. That is a checked fixed point:
 * a queue is checked again whenever anything that it depends on has moved.
 */
export class Budgets {
  private readonly values = new Map<Queue, number>();
  /** By component, with a heap of the components that have any. */
  private readonly unchecked = new Map<number, Set<Port>>();
  private readonly pending = new MinHeap<number>((a, b) => a - b);
  /** Those of them that lie behind a budget that rose. */
  private readonly behindRaises = new Set<Port>();
  private readonly order: PortOrder;
  private saved: Map<Queue, number> | null = null;

  /**
   * @param slack the share by which a raise overshoots, so that later changes find room.
   * @param feedsItself whether `need` reads these same budgets, so that a raise unsettles the queues downstream.
   */
  constructor(
    private readonly graph: QueueGraph,
    private readonly need: Need,
    private readonly slack: number,
    private readonly feedsItself: boolean,
  ) {
    this.order = graph.order;
    this.recheck(this.order.components.flat());
  }

  of(queue: Queue): number {
    return this.values.get(queue) ?? 0;
  }

  /** By how much the delay of the aggregate's packets can vary before its queue: from their sources, or from entering `since`. */
  jitterSecondsOf(aggregate: Aggregate, since: Aggregate | null = null): number {
    if (aggregate === since) return 0;
    if (aggregate.lastRegulated === aggregate && aggregate.queue.supply.isHeldUp) return Infinity;
    const { leastPacketBits } = aggregate.traffic.summary;
    let jitter = 0;
    for (let earlier = aggregate.parent; earlier; earlier = earlier === since ? null : earlier.parent) {
      const { overheadBits = 0, lineRateBps } = earlier.queue.port.link;
      jitter += Math.max(this.of(earlier.queue) - (leastPacketBits + overheadBits) / lineRateBps, 0);
    }
    return jitter;
  }

  /** For ports that have new traffic. */
  recheck(ports: Iterable<Port>): void {
    for (const port of ports) this.mark(port);
  }

  /** For a queue whose delay budget rose, here or in a set of budgets that these rest on. */
  recheckBehind(queue: Queue): void {
    for (const port of this.graph.portsAfter(queue)) {
      this.mark(port);
      this.behindRaises.add(port);
    }
  }

  /** Settles each component before those that it feeds. Returns the queues whose budgets rose. */
  settle(): Queue[] {
    const raised = new Map<Queue, Progress>();
    const byRank = (a: Port, b: Port): number => this.order.placeOf(a).rank - this.order.placeOf(b).rank;
    for (let component = this.pending.pop(); component !== undefined; component = this.pending.pop()) {
      const unchecked = this.unchecked.get(component) ?? new Set();
      while (unchecked.size > 0) {
        for (const port of [...unchecked].sort(byRank)) {
          unchecked.delete(port);
          const hasUpstreamRisen = this.behindRaises.delete(port);
          for (const queue of port.queues) this.check(queue, raised, hasUpstreamRisen);
        }
      }
      this.unchecked.delete(component);
    }
    return [...raised.keys()];
  }

  /** Starts a trial, from settled budgets. */
  save(): void {
    this.saved = new Map();
  }

  /** Ends a trial, and keeps its raises or takes them back. */
  resolve(keep: boolean): void {
    if (!keep) for (const [queue, budget] of this.saved ?? []) this.values.set(queue, budget);
    this.saved = null;
  }

  private mark(port: Port): void {
    const { component } = this.order.placeOf(port);
    const known = this.unchecked.get(component);
    if (known) return void known.add(port);
    this.unchecked.set(component, new Set([port]));
    this.pending.push(component);
  }

  private check(queue: Queue, raised: Map<Queue, Progress>, hasUpstreamRisen: boolean): void {
    const budget = this.of(queue);
    if (budget === Infinity) return;
    const need =
      this.need(queue, budget / (1 + ROUNDING) - LEAST_SPARE, hasUpstreamRisen) * (1 + ROUNDING) + LEAST_SPARE;
    if (need <= budget) return;
    const progress = raised.get(queue) ?? { raises: 0, growingRaises: 0, lastRaise: Infinity };
    raised.set(queue, progress);
    if (!this.saved?.has(queue)) this.saved?.set(queue, budget);
    this.values.set(queue, this.raisedBudget(need, budget, progress));
    if (this.feedsItself) this.recheckBehind(queue);
  }

  private raisedBudget(need: number, budget: number, progress: Progress): number {
    progress.growingRaises = need - budget >= progress.lastRaise ? progress.growingRaises + 1 : 0;
    progress.lastRaise = need - budget;
    const diverges = progress.growingRaises > MAX_GROWING_RAISES || progress.raises > MAX_RAISES;
    if (diverges || Number.isNaN(need)) return Infinity;
    // Only a cycle raises a budget twice, and only there does ending the iteration take some slack.
    const leastSlack = progress.raises++ === 0 ? 0 : CYCLE_SLACK;
    return need * (1 + Math.max(this.slack, leastSlack));
  }
}

/** Sets of budgets that are settled in order, each resting on the delays of some before it. */
export class BudgetStages {
  private readonly stages: { budgets: Budgets; restsOn: readonly Budgets[] }[] = [];

  /** Takes in new traffic at these ports. Returns the queues at which some budget rose. */
  settle(ports: readonly Port[]): Set<Queue> {
    const raised = new Map<Budgets, Queue[]>();
    for (const { budgets, restsOn } of this.stages) {
      const upstream = new Set(restsOn.flatMap((earlier) => raised.get(earlier) ?? []));
      budgets.recheck(ports);
      for (const queue of upstream) budgets.recheckBehind(queue);
      raised.set(budgets, budgets.settle());
    }
    return new Set([...raised.values()].flat());
  }

  save(): void {
    for (const { budgets } of this.stages) budgets.save();
  }

  resolve(keep: boolean): void {
    for (const { budgets } of this.stages) budgets.resolve(keep);
  }

  protected addStage(budgets: Budgets, ...restsOn: Budgets[]): Budgets {
    this.stages.push({ budgets, restsOn });
    return budgets;
  }
}
