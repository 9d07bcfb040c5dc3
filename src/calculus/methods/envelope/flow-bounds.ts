import type { HopDelay, Parameter } from "../../bound.js";
import { addUpHops } from "../../queues/add-up-hops.js";
import type { Aggregate, Queue } from "../../queues/port.js";
import { lastPortOf, type Receiver } from "../../receiver.js";
import { type BudgetLadder, type EnvelopeBudgets, hopNats, LIFETIME_SECONDS, SHARED_HOPS } from "./budgets.js";
import { type Demand, type LateEvent, lateEventOf } from "./late-event.js";
import { QueueSolver } from "./queue-bound.js";

/** The per-packet quantiles from which the mean is summed. Beyond the last, a delay counts as a lifetime. */
const MEAN_PROBABILITIES = [1e-1, 1e-3, 1e-18];
const NO_DELAY_BOUND: PathDelay = { delaySeconds: Infinity, hops: [], parameters: [] };

/** "shared" reads the budgets only, and "own" solves each hop for this flow. */
export type Precision = "shared" | "own";

interface Backing {
  readonly event: LateEvent;
  readonly budgets: EnvelopeBudgets;
}

/** ENVELOPE's answers about one of a flow's paths. */
export class FlowBounds {
  private readonly path: readonly Aggregate[];

  /** @param ladders by rising window. Each gives valid bounds, and the lowest counts. */
  constructor(
    private readonly receiver: Receiver,
    private readonly ladders: readonly BudgetLadder[],
    private readonly precision: Precision,
  ) {
    this.path = receiver.path;
  }

  /** The budgets that can back the demand, under each window that is worth trying. */
  backings(demand: Demand): Backing[] {
    const event = demand.violationProbability > 0 ? lateEventOf(this.receiver, demand, this.ladders[0].isLocal) : null;
    const backings: Backing[] = [];
    for (const ladder of this.ladders) {
      const budgets = event && coveringBudgets(ladder, this.path, event);
      if (!budgets) break;
      backings.push({ event, budgets });
      if (ladder === this.ladders.at(-1)) break;
      // Stop only where a longer window cannot do better. Else traffic that calls for one would lower others' bounds.
      const seconds = secondsToCover(budgets, this.path, event);
      if (
        seconds === Infinity ||
        (seconds <= ladder.windowSeconds && !budgets.isWindowStrainedAt(lastPortOf(this.receiver)))
      )
        break;
    }
    return backings;
  }

  delay(demand: Demand): PathDelay {
    let lowest = NO_DELAY_BOUND;
    for (const { event, budgets } of this.backings(demand)) {
      if (this.path.some(({ queue }) => budgets.near.of(queue) === Infinity)) continue;
      const delay = (this.precision === "own" ? ownDelay : sharedDelay)(budgets, this.path, event);
      if (delay.delaySeconds < lowest.delaySeconds) lowest = delay;
    }
    return lowest;
  }

  backlogBits(demand: Demand): number {
    const queues = this.path.map(({ queue }) => queue);
    return Math.min(
      ...this.backings(demand).map(({ budgets }) => backlogBits(budgets, queues, demand.violationProbability)),
    );
  }

  meanDelaySeconds(): number {
    let [mean, beyond, reached] = [0, 1, 0];
    for (const violationProbability of MEAN_PROBABILITIES) {
      const { delaySeconds } = this.delay({ violationProbability, guarantee: "PER_PACKET", horizonSeconds: null });
      if (delaySeconds === Infinity) return Infinity;
      mean += beyond * Math.max(delaySeconds - reached, 0);
      [beyond, reached] = [violationProbability, Math.max(delaySeconds, reached)];
    }
    return mean + beyond * LIFETIME_SECONDS;
  }
}

const LEAST_PROBABILITY = 1e-200;

export interface PathDelay {
  readonly delaySeconds: number;
  readonly hops: readonly HopDelay[];
  readonly parameters: readonly Parameter[];
}

/** Budgets that hold from when the event's packets are sent until they reach the last hop, unless the path has none. */
export function coveringBudgets(
  ladder: BudgetLadder,
  path: readonly Aggregate[],
  event: LateEvent,
): EnvelopeBudgets | null {
  let windows = windowsFor(event.horizonSeconds, ladder);
  while (event.probability / windows >= LEAST_PROBABILITY) {
    const budgets = ladder.at(event.probability / windows, lastPortOf({ path }));
    const needed = windowsFor(secondsToCover(budgets, path, event), ladder);
    if (needed <= windows || needed === Infinity) return budgets;
    windows = needed;
  }
  return null;
}

/** From when the event's first packet is sent until its last reaches the last hop. */
export function secondsToCover(budgets: EnvelopeBudgets, path: readonly Aggregate[], event: LateEvent): number {
  return (
    event.horizonSeconds +
    addUpHops(path.slice(0, -1), (hop) => (isBeforeRegulator(hop, path) ? budgets.far : budgets.near).of(hop.queue))
      .delaySeconds
  );
}

/** From the budgets alone, which all flows share. */
export function sharedDelay(budgets: EnvelopeBudgets, path: readonly Aggregate[], event: LateEvent): PathDelay {
  return { ...addUpHops(path, (hop) => sharedBudget(budgets, hop, path, event)), parameters: [] };
}

/** With each hop solved for this event alone. Departures are in order, so each hop is looked at from one fixed instant on. */
export function ownDelay(budgets: EnvelopeBudgets, path: readonly Aggregate[], event: LateEvent): PathDelay {
  const nats = hopNats(event.probability, path.length);
  const parameters: Parameter[] = [];
  const total = addUpHops(path, (aggregate) => {
    const { queue } = aggregate;
    if (isBeforeRegulator(aggregate, path)) return budgets.far.of(queue);
    const solver = new QueueSolver();
    const own = solver.solve({ ...event, queue, measure: "delay", nats, jitterOf: budgets.jitterOf }, -1) * (1 + 1e-9);
    const { name } = queue.port.link;
    if (solver.thetaPerBit !== null) parameters.push({ name: `thetaPerBit at ${name}`, value: solver.thetaPerBit });
    if (aggregate.parent)
      parameters.push({ name: `jitterSeconds at ${name}`, value: budgets.jitterOf(aggregate).nearSeconds });
    return Math.min(own, sharedBudget(budgets, aggregate, path, event));
  });
  return { ...total, parameters };
}

/** What all the path's queues hold at one instant. */
export function backlogBits(budgets: EnvelopeBudgets, queues: readonly Queue[], probability: number): number {
  const nats = hopNats(probability, queues.length);
  const question = { measure: "backlog", nats, horizonSeconds: 0, tag: "none", jitterOf: budgets.jitterOf } as const;
  return queues.reduce((sum, queue) => sum + new QueueSolver().solve({ ...question, queue }, -1), 0) * (1 + 1e-9);
}

/** One late packet there, however long ago, can make the regulator hold all later ones as long. So only far budgets hold. */
function isBeforeRegulator(hop: Aggregate, path: readonly Aggregate[]): boolean {
  return hop.lastRegulated !== path[path.length - 1].lastRegulated;
}

function sharedBudget(budgets: EnvelopeBudgets, hop: Aggregate, path: readonly Aggregate[], event: LateEvent): number {
  const { queue } = hop;
  if (isBeforeRegulator(hop, path)) return budgets.far.of(queue);
  const near = Math.min(budgets.near.of(queue), budgets.far.of(queue));
  return event.horizonSeconds === 0 && path.length <= SHARED_HOPS ? Math.min(near, budgets.instant.of(queue)) : near;
}

/** A power of ten, so that the probability stays on the ladder. */
function windowsFor(seconds: number, { windowSeconds }: BudgetLadder): number {
  return seconds <= windowSeconds ? 1 : 10 ** Math.ceil(Math.log10(seconds / windowSeconds) + 1e-12);
}
