import type { TrafficInput } from "../network/inputs.js";
import { exactDataSize } from "../network/quantities/format.js";
import { type TokenBucketTraffic, toTrafficInput, type Traffic } from "../network/traffic.js";
import { fitMarkov, type MarkovShape } from "./markov.js";
import { checkPromise, type PromiseDelay, replay, type ReplayCheck } from "./replay.js";
import { roundUp, roundUpToBytes } from "./round-up.js";
import { backlogsBits, summarize, type Trace, type TraceSummary } from "./trace.js";

export interface FitOptions {
  readonly loads?: readonly number[];
  readonly violationProbabilities?: readonly number[];
  readonly bucketRateBps?: number;
  readonly slotSeconds?: number;
}

/** UNTESTED where the model promises nothing at any load. */
export type ModelVerdict = "CONSISTENT" | "CONTRADICTED" | "UNTESTED";

/** `traffic` and `packetSize` go into a flow's input as they are. */
export interface FittedModel {
  readonly traffic: TrafficInput;
  readonly packetSize: string;
  readonly verdict: ModelVerdict;
  readonly checks: readonly ReplayCheck[];
}

export interface Fit {
  readonly trace: TraceSummary;
  readonly tokenBucket: FittedModel;
  /** Other buckets that the trace conforms to, by rising rate. */
  readonly otherBuckets: readonly TrafficInput[];
  /** The best of those tried. Null if the trace is too short for any. */
  readonly markov: FittedModel | null;
  readonly markovModelsTried: number;
  /** Never a model that the replay contradicts. */
  readonly recommended: "tokenBucket" | "markov" | null;
}

const DEFAULT_LOADS = [0.3, 0.5, 0.7, 0.9];
export const DEFAULT_PROBABILITIES = [0.01, 0.001];
export const LEAST_SLOTS = 200;
export const MOST_SLOTS = 5_000_000;

const BUCKET_HEADROOM = 1.25;
const OTHER_HEADROOMS = [1.05, 1.5, 2, 4];
const PACKETS_PER_SLOT = [1, 4, 16];
const REGIME_QUANTILES = [[], [0.4, 0.75, 0.93]];

export function fitTrace(trace: Trace, promise: PromiseDelay, options: FitOptions = {}): Fit {
  const summary = summarize(trace);
  const { meanRateBps, largestPacketBits: packetBits } = summary;
  const replays = (options.loads ?? DEFAULT_LOADS).map((load) => replay(trace, meanRateBps, load));
  const tryModel = (traffic: Traffic, probabilities: readonly number[]): FittedModel => {
    const checks = replays.flatMap((queue) =>
      probabilities.map((violationProbability) => {
        const delaySeconds = promise({ traffic, packetBits, rateBps: queue.rateBps, violationProbability });
        return checkPromise(queue, violationProbability, delaySeconds);
      }),
    );
    return {
      traffic: toTrafficInput(traffic),
      packetSize: exactDataSize(packetBits),
      verdict: verdictOf(checks),
      checks,
    };
  };

  const bucketRateBps = (headroom: number): number => roundUp(headroom * meanRateBps, 3);
  const tokenBucket = tryModel(fitTokenBucket(trace, options.bucketRateBps ?? bucketRateBps(BUCKET_HEADROOM)), [0]);
  const chains = markovShapes(summary, options.slotSeconds).map((shape) =>
    tryModel(fitMarkov(trace, shape), options.violationProbabilities ?? DEFAULT_PROBABILITIES),
  );
  const markov = chains.toSorted(compareModels).at(0) ?? null;
  return {
    trace: summary,
    tokenBucket,
    otherBuckets: OTHER_HEADROOMS.map((headroom) => toTrafficInput(fitTokenBucket(trace, bucketRateBps(headroom)))),
    markov,
    markovModelsTried: chains.length,
    recommended: recommend(tokenBucket, markov),
  };
}

function markovShapes({ packets, durationSeconds }: TraceSummary, slotSeconds: number | undefined): MarkovShape[] {
  const slots = slotSeconds
    ? [slotSeconds]
    : PACKETS_PER_SLOT.map((count) => roundUp((count * durationSeconds) / packets, 2));
  return slots
    .filter((slot) => durationSeconds / slot >= LEAST_SLOTS && durationSeconds / slot <= MOST_SLOTS)
    .flatMap((slot) => REGIME_QUANTILES.map((regimeQuantiles) => ({ slotSeconds: slot, regimeQuantiles })));
}

function verdictOf(checks: readonly ReplayCheck[]): ModelVerdict {
  if (checks.some(({ contradicted }) => contradicted)) return "CONTRADICTED";
  return checks.some(({ promisedDelaySeconds }) => promisedDelaySeconds !== null) ? "CONSISTENT" : "UNTESTED";
}

/** Fewest contradictions first, then fewest missing bounds, then the lowest product of the bounds. */
function compareModels(a: FittedModel, b: FittedModel): number {
  const by = (cost: (check: ReplayCheck) => number): number =>
    a.checks.reduce((sum, check, index) => sum + cost(check) - cost(b.checks[index]), 0);
  return (
    by((check) => Number(check.contradicted)) ||
    by((check) => Number(check.promisedDelaySeconds === null)) ||
    by((check) => Math.log(check.promisedDelaySeconds ?? 1))
  );
}

/** The bucket's promise holds for every packet, so the chain must beat it in most checks to be preferred. */
function recommend(bucket: FittedModel, markov: FittedModel | null): Fit["recommended"] {
  const fallback = bucket.verdict === "CONTRADICTED" ? null : "tokenBucket";
  if (markov?.verdict !== "CONSISTENT") return fallback;
  const bucketDelays = new Map(bucket.checks.map((check) => [check.load, check.promisedDelaySeconds]));
  const wins = markov.checks.filter(
    (check) => (check.promisedDelaySeconds ?? Infinity) < (bucketDelays.get(check.load) ?? Infinity),
  );
  return fallback === null || 2 * wins.length > markov.checks.length ? "markov" : fallback;
}

/** The bucket of this rate that the trace conforms to. Its least burst is the largest backlog of a queue of that rate. */
export function fitTokenBucket(trace: Trace, rateBps: number): TokenBucketTraffic {
  const burstBits = backlogsBits(trace, rateBps).reduce((largest, bits) => Math.max(largest, bits), 0);
  return { kind: "tokenBucket", rateBps, burstBits: roundUpToBytes(burstBits), peakBps: Infinity };
}
