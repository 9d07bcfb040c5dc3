import { lowerAt, raised, valueAt } from "./lines.js";
import { logMgfBounds } from "./log-mgf-bounds.js";
import type { Line, LogMgfBounds, Source } from "./source.js";

/** A random source before it is cut into packets. */
export interface Fluid extends Pick<
  Source,
  "meanRateBps" | "grainBits" | "process" | "isAssociated" | "phaseStepBits"
> {
  /** Infinity if it has none. */
  readonly peakBps: number;
  readonly over: LogMgfBounds["over"];
  /** The most that tagging one of its bits raises Λ over the span. It does not fall as θ rises. */
  readonly tagCost: (theta: number, fromSeconds: number, toSeconds: number) => number;
}

/**
 * A source that sends a packet each time `packetBits` of the fluid have gathered, at a uniformly random phase. Given an
 * amount X the count is ⌊X/L + U⌋, whose MGF is at most exp(X·(e^{θL} − 1)/L), and at most exp(θX + the cost of rounding).
 * A phase that is uniform only among steps counts as a step more of X. No phase adds more than one packet.
 */
export function cutIntoPackets(fluid: Fluid, packetBits: number): Source {
  const { meanRateBps, peakBps, phaseStepBits = 0 } = fluid;
  const buckets = peakBps === Infinity ? [] : [{ burstBits: packetBits, rateBps: peakBps }];
  const source = {
    meanRateBps,
    isStochastic: true,
    leastPacketBits: packetBits,
    grainBits: packetBits || fluid.grainBits,
    buckets,
    process: fluid.process,
    excessBits: packetBits,
    phaseStepBits,
    // Cutting into packets spoils association.
    isAssociated: fluid.isAssociated && packetBits === 0,
  };
  if (packetBits === 0) return { ...source, logMgf: logMgfBounds(buckets, fluid.over, fluid.tagCost) };

  // The first form can win only where a window holds less than a quarter of a packet on average.
  const mayCount = (theta: number, from: number, to: number): boolean =>
    2 * meanRateBps * (from + to) < packetBits && theta * packetBits < 200;
  const countingTheta = (theta: number): number => Math.expm1(theta * packetBits) / packetBits;
  const over = (theta: number, from: number, to: number): Line => {
    const rounding = Math.min(roundingCost(theta * packetBits) + theta * phaseStepBits, theta * packetBits);
    if (!mayCount(theta, from, to)) return raised(fluid.over(theta, from, to), rounding);
    const middle = (from + to) / 2;
    const counted = raised(fluid.over(countingTheta(theta), from, to), countingTheta(theta) * phaseStepBits);
    if (valueAt(counted, middle) <= theta * meanRateBps * middle + rounding) return counted;
    return lowerAt(middle, raised(fluid.over(theta, from, to), rounding), counted);
  };
  // The tagged packet fixes the phase, which adds at most one packet to any count.
  const tagCost = (theta: number, from: number, to: number): number =>
    theta * packetBits + fluid.tagCost(mayCount(theta, from, to) ? countingTheta(theta) : theta, from, to);
  return { ...source, logMgf: logMgfBounds(buckets, over, tagCost) };
}

/** The largest value of ln(1 + f·(e^y − 1)) − f·y over fractions f, which Hoeffding's lemma puts below y²/8. */
function roundingCost(y: number): number {
  if (y < 0.5) return (y * y) / 8;
  const filled = -Math.expm1(-y);
  return y + Math.log(filled / y) - 1 + (y * Math.exp(-y)) / filled;
}
