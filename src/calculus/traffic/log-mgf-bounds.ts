import { lowerAt, raised, scaledLine, worstCaseLine } from "./lines.js";
import { type Bucket, type Line, type LogMgfBounds, UNBOUNDED } from "./source.js";

export const NO_LOG_MGF: LogMgfBounds = { over: () => UNBOUNDED, tagCost: () => Infinity, taggedOver: () => UNBOUNDED };

/**
 * Completes a model's bounds. Whatever its packets see, a source never exceeds its buckets.
 * @param tagCost the most that tagging raises Λ at this θ, for windows up to the given length.
 */
export function logMgfBounds(
  buckets: readonly Bucket[],
  over: LogMgfBounds["over"],
  tagCost: (theta: number, fromSeconds: number, toSeconds: number) => number,
): LogMgfBounds {
  return {
    over,
    tagCost: (theta, from, to, plain) =>
      Math.min(tagCost(theta, from, to), excessOver(plain, worstCaseLine(buckets, theta, from, to), from, to)),
    taggedOver(theta, from, to): Line {
      const cost = tagCost(theta, from, to);
      const worst = worstCaseLine(buckets, theta, from, to);
      if (cost === Infinity) return worst;
      const seen = raised(over(theta, from, to), cost);
      return to === Infinity ? seen : lowerAt((from + to) / 2, seen, worst);
    },
  };
}

/** The most by which `higher` lies above `plain` between two times. */
export function excessOver(plain: Line, higher: Line, fromSeconds: number, toSeconds: number): number {
  const seconds = higher.slope > plain.slope ? toSeconds : fromSeconds;
  const excess = higher.intercept - plain.intercept + (higher.slope - plain.slope) * seconds;
  return Number.isNaN(excess) ? Infinity : Math.max(excess, 0);
}

/**
 * One of several copies of a source. By Hölder's inequality each adds Λ(copies·θ) / copies, whatever its window.
 * The cost of a tag is left whole, so that the highest among the copies covers them all.
 */
export function oneOfCopies(logMgf: LogMgfBounds, copies: number): LogMgfBounds {
  if (copies === 1) return logMgf;
  return {
    over: (theta, from, to) => scaledLine(logMgf.over(copies * theta, from, to), 1 / copies),
    taggedOver: (theta, from, to) => scaledLine(logMgf.taggedOver(copies * theta, from, to), 1 / copies),
    tagCost: (theta, from, to, plain) => logMgf.tagCost(copies * theta, from, to, scaledLine(plain, copies)),
  };
}
