import { total } from "../../numerics/total.js";
import type { State } from "../../traffic/process.js";

/** `count` independent sources, each in one of `states`. */
export interface Choice {
  readonly states: readonly State[];
  readonly count: number;
}

const MOST_COMBINATIONS = 256;

/** The least total log-weight of any joint state. */
export function leastLogWeight(choices: readonly Choice[]): number {
  return total(choices, ({ states, count }) => count * Math.min(...states.map((state) => state.logWeight)));
}

/**
 * A lower bound on the total log-weight of the joint states whose rate is above `rateBps`; Infinity if there are none.
 * It is exact for a few sources, and for any number of two-state sources whose rates differ by the same step.
 */
export function leastLogWeightAbove(choices: readonly Choice[], rateBps: number): number {
  const useful = choices.map(({ states, count }) => ({ states: undominated(states), count }));
  if (total(useful, ({ states, count }) => count * states[states.length - 1].rateBps) <= rateBps) return Infinity;
  const missingBps = rateBps - total(useful, ({ states, count }) => count * states[0].rateBps);
  const base = total(useful, ({ states, count }) => count * states[0].logWeight);
  if (missingBps < 0) return base;
  const open = useful.filter(({ states }) => states.length > 1);
  const few = total(open, ({ states, count }) => count * Math.log2(states.length)) <= Math.log2(MOST_COMBINATIONS);
  return base + (few ? byEnumeration(open, missingBps) : byRelaxation(open, missingBps));
}

/** Rising in both rate and weight. */
function undominated(states: readonly State[]): State[] {
  const kept: State[] = [];
  for (const state of states.toSorted((a, b) => b.rateBps - a.rateBps || a.logWeight - b.logWeight)) {
    if (kept.length === 0 || state.logWeight < kept[kept.length - 1].logWeight) kept.push(state);
  }
  return kept.reverse();
}

function byEnumeration(choices: readonly Choice[], missingBps: number): number {
  const sources = choices.flatMap(({ states, count }) => Array<readonly State[]>(count).fill(states));
  const cheapest = (index: number, missing: number): number => {
    if (missing < 0) return 0;
    if (index === sources.length) return Infinity;
    const steps = sources[index].map((state) => stepBetween(sources[index][0], state));
    return Math.min(...steps.map((step) => step.logWeight + cheapest(index + 1, missing - step.rateBps)));
  };
  return cheapest(0, missingBps);
}

/** The fractional knapsack: buy rate where it costs the least weight, along each source's lower convex hull. */
function byRelaxation(choices: readonly Choice[], missingBps: number): number {
  const offers = choices.flatMap(({ states, count }) => hullSteps(states).map((step) => ({ step, count })));
  const unitBps = offers[0].step.rateBps;
  const inUnits = choices.every(({ states }) => states.length === 2) && offers.every((o) => o.step.rateBps === unitBps);
  let missing = inUnits ? (Math.floor(missingBps / unitBps) + 1) * unitBps : missingBps;
  let cost = 0;
  for (const { step, count } of offers.sort((a, b) => priceOf(a.step) - priceOf(b.step))) {
    const bought = Math.min(missing, count * step.rateBps);
    cost += bought * priceOf(step);
    missing -= bought;
  }
  return cost;
}

function hullSteps(states: readonly State[]): State[] {
  const steps: State[] = [];
  for (let i = 1; i < states.length; i++) {
    let step = stepBetween(states[i - 1], states[i]);
    for (let last = steps.at(-1); last && priceOf(last) > priceOf(step); last = steps.at(-1)) {
      step = { rateBps: last.rateBps + step.rateBps, logWeight: last.logWeight + step.logWeight };
      steps.pop();
    }
    steps.push(step);
  }
  return steps;
}

function stepBetween(from: State, to: State): State {
  return { rateBps: to.rateBps - from.rateBps, logWeight: to.logWeight - from.logWeight };
}

function priceOf(step: State): number {
  return step.logWeight / step.rateBps;
}
