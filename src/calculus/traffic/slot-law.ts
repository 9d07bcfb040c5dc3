import type { SlotAmount } from "../../network/traffic/slotted.js";
import { perronBound, stationaryDistribution } from "../numerics/perron.js";
import type { Line } from "./source.js";

/** The law of what a slotted source sends in a slot. */
export interface SlotLaw {
  readonly meanBits: number;
  readonly mostBits: number;
  readonly grainBits: number;
  /** For one slot. Infinity where the MGF does not exist. */
  logMgf(theta: number): number;
  /** Above the log-MGF of a run of slots, as a line in their number. */
  runLogMgf(theta: number): Line;
  /** How much a log-MGF can rise when one slot, which enters it with at most θ, is weighted by its amount. */
  tagCost(theta: number): number;
}

const REMEMBERED_THETAS = 4096;

export function slotLawOf(amount: SlotAmount): SlotLaw {
  switch (amount.kind) {
    case "exponential": {
      const logMgf = (theta: number): number =>
        theta * amount.meanBits < 1 ? -Math.log1p(-theta * amount.meanBits) : Infinity;
      return independentSlots(amount.meanBits, amount.meanBits, logMgf, logMgf);
    }
    case "poisson":
      return independentSlots(
        amount.sizeBits * amount.meanCount,
        amount.sizeBits,
        (theta) => amount.meanCount * Math.expm1(theta * amount.sizeBits),
        (theta) => theta * amount.sizeBits,
      );
    case "markov":
      return markovSlots(amount.amountsBits, amount.transitions);
  }
}

function independentSlots(
  meanBits: number,
  grainBits: number,
  logMgf: SlotLaw["logMgf"],
  tagCost: SlotLaw["tagCost"],
): SlotLaw {
  const runLogMgf = (theta: number): Line => ({ intercept: 0, slope: logMgf(theta) });
  return { meanBits, mostBits: Infinity, grainBits, logMgf, runLogMgf, tagCost };
}

function markovSlots(amounts: readonly number[], transitions: readonly (readonly number[])[]): SlotLaw {
  const stationary = stationaryDistribution(transitions);
  const expectation = (values: readonly number[]): number => values.reduce((sum, v, i) => sum + v * stationary[i], 0);
  const meanBits = expectation(amounts);
  const mostBits = Math.max(...amounts);
  const logMgf = (theta: number): number => {
    const isSmall = theta * mostBits < 30;
    let sum = 0;
    for (let i = 0; i < amounts.length; i++) {
      sum += stationary[i] * (isSmall ? Math.expm1(theta * amounts[i]) : Math.exp(theta * (amounts[i] - mostBits)));
    }
    return isSmall ? Math.log1p(sum) : theta * mostBits + Math.log(sum);
  };
  const isReversible = transitions.every((row, i) =>
    row.every((p, j) => Math.abs(stationary[i] * p - stationary[j] * transitions[j][i]) <= 1e-14 * stationary[i] * p),
  );

  // The MGF of n slots is π·Mⁿ·1 with M = P·diag(e^{θa}), and M·g <= κ·g gives Mⁿ·1 <= κⁿ·g / min g.
  const solveRun = (theta: number): Line => {
    const tilts = amounts.map((bits) => Math.max(Math.exp(theta * (bits - mostBits)), 1e-100));
    const { vector, eigenvalue } = perronBound(transitions.map((row) => row.map((p, j) => p * tilts[j])));
    const slope = theta * mostBits + Math.log(eigenvalue);
    const spread = Math.log(expectation(vector) / Math.min(...vector));
    // For a reversible chain M is similar to a symmetric matrix, so the MGF is also at most E[e^{θa}]·κⁿ⁻¹.
    const intercept = isReversible ? Math.min(spread, logMgf(theta) - slope) : spread;
    return eigenvalue < 1 && Number.isFinite(intercept)
      ? { intercept: Math.max(intercept, 0), slope }
      : { intercept: 0, slope: theta * mostBits };
  };
  const runs = new Map<number, Line>();

  return {
    meanBits,
    mostBits,
    grainBits: mostBits,
    logMgf,
    runLogMgf(theta): Line {
      const known = runs.get(theta);
      if (known) return known;
      const line = solveRun(theta);
      if (runs.size >= REMEMBERED_THETAS) runs.clear();
      runs.set(theta, line);
      return line;
    },
    tagCost: () => (meanBits > 0 ? Math.log(mostBits / meanBits) : 0),
  };
}
