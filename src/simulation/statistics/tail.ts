import type { Confidence, DelayDistribution, Estimate, TailPoint } from "../simulation.js";
import type { Histogram } from "./histogram.js";
import { probabilityEstimate } from "./intervals.js";

/** A quantile has a value only if this many samples may be expected above it. */
const LEAST_SAMPLES_ABOVE = 10;

/** The values from `least` to `most`, and the probability of a greater one. */
export interface Step {
  readonly least: number;
  readonly most: number;
  readonly above: Estimate;
}

/** The complementary distribution of a histogram, with confidence limits. */
export class Tail {
  /** By rising value. */
  readonly steps: readonly Step[];
  private readonly everything: Estimate;

  constructor(
    private readonly histogram: Histogram,
    confidence: Confidence,
  ) {
    const above = histogram.infiniteWeights.slice();
    const falling = histogram
      .bins()
      .reverse()
      .map(({ least, most, weights }) => {
        const step = { least, most, above: probabilityEstimate(above, histogram.weights, confidence) };
        weights.forEach((weight, replication) => (above[replication] += weight));
        return step;
      });
    this.everything = probabilityEstimate(histogram.weights, histogram.weights, confidence);

    // A tail never rises, so an upper limit also holds further out, where the sample says less.
    let upper = 1;
    this.steps = falling.reverse().map((step) => {
      upper = Math.min(upper, step.above.upper ?? 1);
      return { ...step, above: { ...step.above, upper } };
    });
  }

  /** The least value that is exceeded with at most this probability. */
  quantile(probability: number): Estimate {
    const { steps } = this;
    const firstWithin = (limit: keyof Estimate): Step | undefined =>
      steps.find(({ above }) => (above[limit] ?? 1) <= probability);
    const largest = steps.at(-1)?.most ?? 0;
    const isResolved = this.histogram.samples * probability >= LEAST_SAMPLES_ABOVE;
    return {
      value: isResolved ? (firstWithin("value")?.most ?? null) : null,
      // One sample is enough to refute a worst case.
      lower: probability === 0 ? largest : (firstWithin("lower")?.least ?? largest),
      upper: firstWithin("upper")?.most ?? null,
    };
  }

  probabilityAbove(value: number): Estimate {
    const surelyPassed = this.steps.findLast((step) => step.most <= value)?.above ?? this.everything;
    const perhapsPassed = this.steps.findLast((step) => step.least <= value)?.above ?? this.everything;
    return { ...surelyPassed, lower: Math.min(surelyPassed.lower, perhapsPassed.lower) };
  }
}

/** The curve gains a point where the probability has fallen by this factor, or the delay has crossed this share. */
const PROBABILITY_STEP = 0.75;
const DELAY_STEP = 1 / 50;

export function delayDistribution(
  tail: Tail,
  probabilities: readonly number[],
  slaDelaySeconds: number | null,
): DelayDistribution {
  return {
    quantiles: probabilities.map((violationProbability) => ({
      violationProbability,
      delaySeconds: tail.quantile(violationProbability),
    })),
    tail: curveOf(tail.steps),
    violationProbability: slaDelaySeconds === null ? null : tail.probabilityAbove(slaDelaySeconds),
    maxDelaySeconds: tail.steps.at(-1)?.most ?? null,
  };
}

function curveOf(steps: readonly Step[]): TailPoint[] {
  if (steps.length === 0) return [];
  const longestSeconds = steps[steps.length - 1].most;
  const strideSeconds = DELAY_STEP * (longestSeconds - steps[0].most);
  const points: TailPoint[] = [];
  for (const { most, above } of steps) {
    const last = points.at(-1);
    const isFarEnough =
      !last ||
      most === longestSeconds ||
      most >= last.delaySeconds + strideSeconds ||
      (above.value ?? 0) < PROBABILITY_STEP * (last.violationProbability.value ?? 0);
    if (isFarEnough) points.push({ delaySeconds: most, violationProbability: above });
  }
  return points;
}
