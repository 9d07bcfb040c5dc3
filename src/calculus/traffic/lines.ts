import { type Bucket, type Line, UNBOUNDED } from "./source.js";

export function valueAt(line: Line, seconds: number): number {
  return line.intercept + line.slope * seconds;
}

export function lineThrough(seconds: number, value: number, slope: number): Line {
  const intercept = value - slope * seconds;
  return Number.isFinite(intercept) ? { intercept, slope } : UNBOUNDED;
}

/** Lies above a convex function between the two times. */
export function chord(convex: (seconds: number) => number, fromSeconds: number, toSeconds: number): Line {
  const start = convex(fromSeconds);
  const slope = toSeconds > fromSeconds ? (convex(toSeconds) - start) / (toSeconds - fromSeconds) : 0;
  return lineThrough(fromSeconds, start, Math.max(slope, 0));
}

export function raised(line: Line, nats: number): Line {
  return { intercept: line.intercept + nats, slope: line.slope };
}

export function lowerAt(seconds: number, first: Line, second: Line): Line {
  return valueAt(second, seconds) < valueAt(first, seconds) ? second : first;
}

/** θ times the bucket that is lowest in the middle of the span, or in the long run if the span has no end. */
export function worstCaseLine(buckets: readonly Bucket[], theta: number, fromSeconds: number, toSeconds: number): Line {
  if (buckets.length === 0) return UNBOUNDED;
  const middle = (fromSeconds + toSeconds) / 2;
  let lowest = buckets[0];
  for (const bucket of buckets) {
    if (bucket.burstBits + bucket.rateBps * middle < lowest.burstBits + lowest.rateBps * middle) lowest = bucket;
  }
  return { intercept: theta * lowest.burstBits, slope: theta * lowest.rateBps };
}

export function scaledLine({ intercept, slope }: Line, factor: number): Line {
  return { intercept: factor * intercept, slope: factor * slope };
}
