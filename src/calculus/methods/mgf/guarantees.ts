import type { Flow } from "../../../network/flow.js";
import { minimizeOverScales } from "../../numerics/search.js";
import { valueAt } from "../../traffic/lines.js";
import { sourceOf } from "../../traffic/source-of.js";
import type { Tail } from "./tail.js";

/**
 * Gets a guarantee from the delay at fixed instants. If a packet that came in a window is late by more than the
 * window's length, the virtual delay at the window's end is late too.
 */
export interface Windows {
  readonly seconds: number;
  /** ln of the guarantee's probability over that of one instant. It does not rise with the latter. */
  logRatio(instantLogProbability: number): number;
}

export const NO_WINDOWS: Windows = { seconds: 0, logRatio: () => 0 };

export function windowsOverHorizon(horizonSeconds: number, seconds: number): Windows {
  return { seconds, logRatio: () => Math.log1p(horizonSeconds / seconds) };
}

/**
 * Whatever an event of probability p depends on, the mean of a source's traffic A given it is at most
 * (ln E exp(θA) − ln p) / θ, by Jensen's inequality. Adding 1 to the numerator makes p times this rise with p.
 */
export function windowsPerPacket(flow: Flow, seconds: number): Windows {
  const { logMgf, meanRateBps, grainBits } = sourceOf(flow);
  const meanBits = meanRateBps * seconds;
  const logRatio = (logProbability: number): number => {
    if (!logMgf) return Infinity;
    const nats = 1 - Math.min(logProbability, 0);
    const mostBits = (theta: number): number => (valueAt(logMgf.over(theta, 0, Infinity), seconds) + nats) / theta;
    const { value } = minimizeOverScales(mostBits, 1e-4 / Math.max(meanBits, grainBits), 1e4 / meanBits, 24, 1e-3);
    return Math.log(value / meanBits);
  };
  return { seconds, logRatio };
}

/** A probability at one instant that keeps the guarantee's within the target. It is approached from below. */
export function instantLogProbability(windows: Windows, logProbability: number): number {
  let instant = 2 * logProbability - 1000;
  for (let step = 0; step < 3; step++) {
    const next = logProbability - windows.logRatio(instant);
    if (!(next >= instant)) return step === 0 ? -Infinity : instant;
    instant = next;
  }
  return instant;
}

export function throughWindows(tail: Tail, windows: Windows): Tail {
  return {
    delayAt: (logProbability) => windows.seconds + tail.delayAt(instantLogProbability(windows, logProbability)),
    logProbabilityAt(delaySeconds): number {
      const instant = tail.logProbabilityAt(delaySeconds - windows.seconds);
      return instant + windows.logRatio(instant);
    },
  };
}
