import type { SlottedTraffic } from "../network/traffic.js";
import { roundUp } from "./round-up.js";
import { eachArrival, type Trace } from "./trace.js";

/** Quantiles that part the amounts of one regime into eight levels. They crowd the top, which decides the delay. */
const LEVEL_QUANTILES = [0.25, 0.5, 0.75, 0.9, 0.97, 0.99, 0.998];
const PROBABILITY_DIGITS = 8;

export interface MarkovShape {
  readonly slotSeconds: number;
  /** The quantiles of the slowly moving mean rate at which one regime gives way to the next. At most three. */
  readonly regimeQuantiles: readonly number[];
}

/**
 * A slot's state is its regime, which carries drift, and its level within that regime, which carries bursts.
 * A chain over levels alone forgets within a few slots that the rate is high, and so promises too much.
 */
export function fitMarkov(trace: Trace, { slotSeconds, regimeQuantiles }: MarkovShape): SlottedTraffic {
  const amounts = slotAmountsBits(trace, slotSeconds);
  const regimes = classify(movingMean(amounts, Math.ceil(Math.sqrt(amounts.length))), regimeQuantiles);
  const labels = new Uint8Array(amounts.length);
  for (const regime of new Set(regimes)) {
    const levels = classify(amountsWhere(amounts, regimes, regime), LEVEL_QUANTILES);
    let index = 0;
    regimes.forEach((own, slot) => {
      if (own === regime) labels[slot] = regime * (LEVEL_QUANTILES.length + 1) + levels[index++];
    });
  }
  const used = [...new Set(labels)].sort((a, b) => a - b);
  const states = labels.map((label) => used.indexOf(label));
  return { kind: "slotted", slotSeconds, amount: { kind: "markov", ...estimateChain(states, used.length, amounts) } };
}

/** The last slot leads back to the first. That makes the chain irreducible, with the trace's own mean rate. */
function estimateChain(
  states: Uint8Array,
  stateCount: number,
  amounts: Float64Array,
): { amountsBits: number[]; transitions: number[][] } {
  const zeros = (): number[] => new Array<number>(stateCount).fill(0);
  const [visits, totalsBits] = [zeros(), zeros()];
  const moves = Array.from({ length: stateCount }, zeros);
  states.forEach((state, slot) => {
    visits[state]++;
    totalsBits[state] += amounts[slot];
    moves[state][states[(slot + 1) % states.length]]++;
  });
  return {
    amountsBits: totalsBits.map((total, state) => 8 * roundUp(total / visits[state] / 8, 4)),
    transitions: moves.map((row, state) =>
      row.map((count) => Number((count / visits[state]).toPrecision(PROBABILITY_DIGITS))),
    ),
  };
}

function slotAmountsBits(trace: Trace, slotSeconds: number): Float64Array {
  let amounts = new Float64Array(1024);
  let slot = 0;
  eachArrival(trace, (seconds, bits) => {
    slot = Math.floor(seconds / slotSeconds);
    if (slot >= amounts.length) {
      const larger = new Float64Array(2 * slot);
      larger.set(amounts);
      amounts = larger;
    }
    amounts[slot] += bits;
  });
  return amounts.subarray(0, slot + 1);
}

/** As `filter`, which would first gather its result on the heap, at three times the size. */
function amountsWhere(amounts: Float64Array, regimes: Uint8Array, regime: number): Float64Array {
  const found = new Float64Array(regimes.reduce((count, own) => count + Number(own === regime), 0));
  for (let slot = 0, index = 0; slot < amounts.length; slot++) {
    if (regimes[slot] === regime) found[index++] = amounts[slot];
  }
  return found;
}

function movingMean(values: Float64Array, halfWidth: number): Float64Array {
  const sums = new Float64Array(values.length + 1);
  values.forEach((value, index) => (sums[index + 1] = sums[index] + value));
  return values.map((_, index) => {
    const [start, end] = [Math.max(0, index - halfWidth), Math.min(values.length, index + halfWidth + 1)];
    return (sums[end] - sums[start]) / (end - start);
  });
}

/** For each value, how many of the quantiles it exceeds. */
function classify(values: Float64Array, quantiles: readonly number[]): Uint8Array {
  const sorted = values.toSorted();
  const thresholds = quantiles.map((quantile) => sorted[Math.floor(quantile * (sorted.length - 1))]);
  return new Uint8Array(values.length).map(
    (_, i) => thresholds.findLastIndex((threshold) => values[i] > threshold) + 1,
  );
}
