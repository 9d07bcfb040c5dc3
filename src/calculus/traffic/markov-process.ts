import { perronBound, stationaryDistribution } from "../numerics/perron.js";
import { total } from "../numerics/total.js";
import { type Process, steadyProcess, type Tilt } from "./process.js";

/** Raising a tilted amount to this keeps the eigenvector from underflowing, and only overstates the traffic. */
const LEAST_TILT = 1e-100;

export function markovProcess(
  amountsBits: readonly number[],
  transitions: readonly (readonly number[])[],
  slotSeconds: number,
): Process {
  const mostBits = Math.max(...amountsBits);
  const peakBps = mostBits / slotSeconds;
  if (amountsBits.every((bits) => bits === mostBits)) return steadyProcess(peakBps);

  const stationary = stationaryDistribution(transitions);
  const mean = (valueOf: (state: number) => number): number =>
    stationary.reduce((sum, p, i) => sum + p * valueOf(i), 0);
  const meanBits = mean((i) => amountsBits[i]);
  // In a slow chain near overload, a row that is short of 1 in its last digits would outweigh the margin of rate.
  const moves = transitions.map((row) => row.map((p) => p / total(row, (entry) => entry)));
  // A queue looks back in time, and the forward chain's eigenvector is wrong for that unless the chain is reversible.
  const reversed = stationary.map((from, i) => stationary.map((to, j) => (to * moves[j][i]) / from));

  const solve = (theta: number): Tilt => {
    const tilts = amountsBits.map((bits) => Math.max(Math.exp(theta * (bits - mostBits)), LEAST_TILT));
    const found = perronBound(reversed.map((row) => row.map((p, j) => p * tilts[j])));
    const { vector, eigenvalue } = found.eigenvalue < 1 ? found : { vector: tilts.map(() => 1), eigenvalue: 1 };
    const logMean = Math.log(mean((i) => vector[i]));
    const states = vector.map((h, i) => ({ rateBps: amountsBits[i] / slotSeconds, logWeight: Math.log(h) - logMean }));
    // As for independent slots: the average over both ends of the tagged slot.
    const tagged = mean((i) => ((amountsBits[i] / meanBits) * vector[i] * (1 + tilts[i] / eigenvalue)) / 2);
    return {
      rateBps: peakBps + Math.log(eigenvalue) / (theta * slotSeconds),
      states,
      logTagged: Math.log(tagged) - logMean,
      logSpan: logMean - Math.log(Math.min(...vector)),
    };
  };
  const solved = new Map<number, Tilt>();
  const tilt = (theta: number): Tilt => {
    const known = solved.get(theta) ?? solve(theta);
    solved.set(theta, known);
    return known;
  };
  return { kind: "modulated", meanRateBps: meanBits / slotSeconds, peakBps, grainBits: mostBits, slotSeconds, tilt };
}
