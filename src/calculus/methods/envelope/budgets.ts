import type { NetworkView } from "../../network-view.js";
import { Budgets, BudgetStages, type Need } from "../../queues/budgets.js";
import { aggregatesIn, leftoversByInput, type Measure } from "../../queues/inputs.js";
import { type Aggregate, Port, type Queue } from "../../queues/port.js";
import type { QueueGraph } from "../../queues/queue-graph.js";
import { THETAS_PER_OCTAVE } from "../../traffic/log-mgf-sums.js";
import type { Jitter } from "./arrivals.js";
import { QueueWatch } from "./running-bound.js";

export const LIFETIME_SECONDS = 10 * 365.25 * 86_400;
/** The share of a flow's probability that the budgets take. The rest is for its own hops. */
const BUDGET_SHARE = 0.25;
/** The shared fixed-instant budgets serve paths up to this long. */
export const SHARED_HOPS = 16;
const NEAR_STAGES = 3;
/** The far stage, the near ones, and the backlogs. */
const SHARING_STAGES = NEAR_STAGES + 2;
export const COARSE_SLACK = 0.2;
const ROUNDING_NATS = 1e-6;

/**
 * Budgets for the queues, of which all those upstream of any one port hold, over any given window, except with probability BUDGET_SHARE · `probability`.
 * The far ones hold for a lifetime, which makes them large. Each near stage holds one window less far back than the one
 * before, and takes its jitter from that one, so the lifetime's cost fades from stage to stage.
 */
export class EnvelopeBudgets extends BudgetStages {
  /** Delays throughout the window. */
  readonly near: Budgets;
  /** Backlogs throughout the window, where the buffer is finite. */
  readonly backlogs: Budgets;
  /** Delays at one instant of the window, each exceeded with a SHARED_HOPS-th of the rest of `probability`. */
  readonly instant: Budgets;
  readonly far: Budgets;
  private readonly finestStep: number;
  private readonly watches = new Map<Budgets, ReadonlyMap<Queue, QueueWatch>>();
  private strained?: ReadonlySet<Port>;

  /**
   * @param windowSeconds the span of time over which the nearest budgets hold.
   * @param portCount how many ports share the probability. A port with more than that upstream of it gets no budget.
   */
  constructor(
    private readonly queues: QueueGraph,
    probability: number,
    private readonly slack: number,
    private readonly windowSeconds: number,
    private readonly portCount: number,
  ) {
    super();
    // Budgets with much slack are meant to be cheap: they take a coarse θ, and no near stages.
    const isCoarse = slack >= COARSE_SLACK;
    this.finestStep = isCoarse ? THETAS_PER_OCTAVE : 1;
    const stageNats = ROUNDING_NATS - Math.log((BUDGET_SHARE * probability) / SHARING_STAGES / portCount);
    const natsAt = (queue: Queue): number => stageNats + Math.log(queue.port.queues.length);

    this.far = this.near = this.stage(null, "delay", natsAt, LIFETIME_SECONDS);
    for (let windows = isCoarse ? 0 : NEAR_STAGES + 1; windows > 1; windows--) {
      this.near = this.stage(this.near, "delay", natsAt, windows * windowSeconds);
    }
    this.backlogs = this.stage(this.near, "backlog", natsAt, windowSeconds);
    this.instant = this.stage(this.near, "delay", () => hopNats(probability, SHARED_HOPS), 0);
    this.settle([]);
  }

  /** The jitter for windows that end within the window of time. */
  readonly jitterOf = (aggregate: Aggregate): Jitter => this.jitterUnder(this.near, aggregate);

  /**
   * Whether a band that has a say in some near budget upstream had to take the far jitter. If none had, a longer window gives no
   * lower budgets. Asked only of budgets that no longer change.
   */
  isWindowStrainedAt(port: Port): boolean {
    const isBeyondReach = (aggregate: Aggregate, reachSeconds: number): boolean => {
      const { nearReachSeconds, farSeconds } = this.jitterOf(aggregate);
      return farSeconds > 0 && farSeconds < Infinity && reachSeconds > nearReachSeconds;
    };
    this.strained ??= this.queues.order.downstreamOf(
      [...(this.watches.get(this.near) ?? [])]
        .filter(([queue, { reachSeconds }]) =>
          leftoversByInput(queue, "delay")
            .flatMap(aggregatesIn)
            .some((aggregate) => isBeyondReach(aggregate, reachSeconds)),
        )
        .map(([queue]) => queue.port),
    );
    return this.strained.has(port);
  }

  private stage(
    previous: Budgets | null,
    measure: Measure,
    natsAt: (queue: Queue) => number,
    horizonSeconds: number,
  ): Budgets {
    const watches = new Map<Queue, QueueWatch>();
    const jitterOf = (aggregate: Aggregate): Jitter => this.jitterUnder(previous ?? this.far, aggregate);
    const isPartial = this.portCount < this.queues.ports.size;
    const need: Need = (queue, budget, hasUpstreamRisen) => {
      if (isPartial && this.queues.order.upstreamCountOf(queue.port) > this.portCount) return Infinity;
      if (measure === "backlog" && queue.bufferBits === Infinity) return 0;
      const watch = watches.get(queue) ?? new QueueWatch(this.finestStep, this.slack > 0);
      watches.set(queue, watch);
      const question = { queue, measure, nats: natsAt(queue), horizonSeconds, tag: "any", jitterOf } as const;
      return watch.need(question, budget, hasUpstreamRisen);
    };
    const budgets = new Budgets(this.queues, need, this.slack, previous === null);
    this.watches.set(budgets, watches);
    return this.addStage(budgets, ...(previous ? [previous, this.far] : []));
  }

  /** Near budgets serve a window only if its packets crossed every earlier queue less than one window of time before its end. */
  private jitterUnder(near: Budgets, aggregate: Aggregate): Jitter {
    const farSeconds = this.far.jitterSecondsOf(aggregate);
    if (near === this.far) return { nearSeconds: farSeconds, nearReachSeconds: Infinity, farSeconds };
    // A regulator remembers the worst delay before it for ever.
    const { lastRegulated } = aggregate;
    const heldSeconds = lastRegulated ? this.far.jitterSecondsOf(lastRegulated) : 0;
    const nearSeconds = Math.min(heldSeconds + near.jitterSecondsOf(aggregate, lastRegulated), farSeconds);
    return { nearSeconds, nearReachSeconds: this.windowSeconds - this.transitSecondsOf(aggregate), farSeconds };
  }

  private transitSecondsOf(aggregate: Aggregate): number {
    let seconds = 0;
    for (let earlier = aggregate.parent; earlier; earlier = earlier.parent) {
      seconds += this.far.of(earlier.queue) + earlier.queue.port.link.propagationSeconds;
    }
    return seconds;
  }
}

/** −ln ε for one of `hops` hops, which share what the budgets leave of the probability. */
export function hopNats(probability: number, hops: number): number {
  return ROUNDING_NATS - Math.log(((1 - BUDGET_SHARE) * probability) / hops);
}

/** Budgets with much slack are meant to be cheap, so one rung serves this many decades. */
const COARSE_DECADES = 9;
const MOST_DOUBLINGS = 32;
/** Any window is valid. A short one costs the fewest nats, and serves only packets that cross the network within it. */
const WINDOWS_SECONDS = [0.25, 4, 64, 1024, 16_384];

/** Budgets for the probabilities 10^−n, each solved when it is first needed. */
export class BudgetLadder {
  private readonly rungs = new Map<number, EnvelopeBudgets>();

  constructor(
    private readonly graph: QueueGraph,
    private readonly slack: number,
    readonly windowSeconds = WINDOWS_SECONDS[0],
  ) {}

  get solved(): ReadonlyMap<number, EnvelopeBudgets> {
    return this.rungs;
  }

  /** Budgets with slack outlive changes of traffic, so they must hold whatever comes to reach a port. */
  get isLocal(): boolean {
    return this.slack === 0;
  }

  /** The budgets of the first rung at or below the probability, for all that can reach the port, or any port. */
  at(probability: number, port?: Port): EnvelopeBudgets {
    const { graph, slack, windowSeconds } = this;
    const decades = slack >= COARSE_SLACK ? COARSE_DECADES : 1;
    const decade = decades * Math.max(Math.ceil((-Math.log10(probability) - 1e-9) / decades), 1);
    // A power of two, so that most flows share their budgets.
    const doublings = Math.ceil(Math.log2(port && this.isLocal ? graph.order.upstreamCountOf(port) : graph.ports.size));
    const rung = decade * MOST_DOUBLINGS + doublings;
    const budgets =
      this.rungs.get(rung) ?? new EnvelopeBudgets(graph, 10 ** -decade, slack, windowSeconds, 2 ** doublings);
    this.rungs.set(rung, budgets);
    return budgets;
  }

  drop(rung: number): void {
    this.rungs.delete(rung);
  }
}

function exactLadders(network: NetworkView): BudgetLadder[] {
  return WINDOWS_SECONDS.map((seconds) => new BudgetLadder(network.queues, 0, seconds));
}

/** One for each window, the shortest first. */
export function laddersOf(network: NetworkView): readonly BudgetLadder[] {
  return network.shared(exactLadders);
}
