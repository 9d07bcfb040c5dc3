import type { TrafficInput } from "../network/inputs.js";
import type { TokenBucketTraffic, Traffic } from "../network/traffic.js";
import { fitMarkov, type MarkovShape } from "./markov.js";
import { proposedSize, proposedTraffic } from "./proposal.js";
import { checkPromise, type PromiseDelay, type Replay, replay, type ReplayCheck } from "./replay.js";
import { roundUp, roundUpToBytes } from "./round-up.js";
import { eachBacklog, summarize, type Trace, type TraceSummary } from "./trace.js";

export interface FitOptions {
  readonly loads?: readonly number[];
  readonly violationProbabilities?: readonly number[];
  readonly bucketRateBps?: number;
  readonly slotSeconds?: number;
  /** The largest packet of a series of intervals, which does not show it. */
  readonly packetBits?: number;
}

/** UNTESTED where the model promises nothing at any load. */
export type ModelVerdict = "CONSISTENT" | "CONTRADICTED" | "UNTESTED";

/** `traffic`, `packetSize` and `minPacketSize` go into a flow's input as they are. */
export interface FittedModel {
  readonly traffic: TrafficInput;
  readonly packetSize: string;
  /** Null for a series of intervals. */
  readonly minPacketSize: string | null;
  readonly verdict: ModelVerdict;
  readonly checks: readonly ReplayCheck[];
  /** The same on much faster links, where a burst within a slot is all that queues. A bucket needs none. */
  readonly burstChecks: readonly ReplayCheck[];
}

export interface Fit {
  readonly trace: TraceSummary;
  readonly tokenBucket: FittedModel;
  /** Other buckets that the trace conforms to, by rising rate. */
  readonly otherBuckets: readonly TrafficInput[];
  /** The best of those tried. Null if the trace is too short for any, or is a series of intervals. */
  readonly markov: FittedModel | null;
  readonly markovModelsTried: number;
  /** Never a model that the replay contradicts. */
  readonly recommended: "tokenBucket" | "markov" | null;
}

const DEFAULT_LOADS = [0.3, 0.5, 0.7, 0.9];
export const DEFAULT_PROBABILITIES = [0.01, 0.001];
export const LEAST_SLOTS = 200;
export const MOST_SLOTS = 5_000_000;

/** Loads at which a slot's amount, if it came evenly, would hardly queue. */
const BURST_LOADS = [0.1, 0.01, 0.001];
/** The slots that are tried for a longer trace are as if it had this many packets. */
const MOST_TRIED_SLOTS = 500_000;
const USUAL_PACKET_BITS = 8 * 1500;

const BUCKET_HEADROOM = 1.25;
const OTHER_HEADROOMS = [1.05, 1.5, 2, 4];
const PACKETS_PER_SLOT = [1, 4, 16];
const REGIME_QUANTILES = [[], [0.4, 0.75, 0.93]];

export function fitTrace(trace: Trace, promise: PromiseDelay, options: FitOptions = {}): Fit {
  const summary = summarize(trace);
  const { meanRateBps, largestPacketBits, smallestPacketBits } = summary;
  const possibleBits = "forEach" in trace ? 0 : (trace.packetBits ?? 0);
  const packetBits = largestPacketBits ?? options.packetBits ?? Math.max(USUAL_PACKET_BITS, possibleBits);
  const replayAt = (loads: readonly number[]): Replay[] => loads.map((load) => replay(trace, meanRateBps, load));
  const check = (traffic: Traffic, queues: readonly Replay[], probabilities: readonly number[]): ReplayCheck[] =>
    queues.flatMap((queue) =>
      probabilities.map((violationProbability) => {
        const delaySeconds = promise({ traffic, packetBits, rateBps: queue.rateBps, violationProbability });
        return checkPromise(queue, violationProbability, delaySeconds);
      }),
    );
  const modelOf = (traffic: Traffic, checks: ReplayCheck[], burstChecks: ReplayCheck[]): FittedModel => ({
    traffic: proposedTraffic(traffic),
    packetSize: proposedSize(packetBits),
    minPacketSize: smallestPacketBits === null ? null : proposedSize(smallestPacketBits),
    verdict: burstChecks.some(({ contradicted }) => contradicted) ? "CONTRADICTED" : verdictOf(checks),
    checks,
    burstChecks,
  });
  const replays = replayAt(options.loads ?? DEFAULT_LOADS);

  const bucketRateBps = (headroom: number): number => roundUp(headroom * meanRateBps, 3);
  const bucketAt = (rateBps: number): TokenBucketTraffic => fitTokenBucket(trace, rateBps, packetBits);
  const bucket = bucketAt(options.bucketRateBps ?? bucketRateBps(BUCKET_HEADROOM));
  const tokenBucket = modelOf(bucket, check(bucket, replays, [0]), []);

  const shapes = markovShapes(summary, options.slotSeconds);
  const fastReplays = replayAt(shapes.length > 0 ? BURST_LOADS : []);
  const probabilities = options.violationProbabilities ?? DEFAULT_PROBABILITIES;
  const chains = shapes
    .map((shape) => fitMarkov(trace, shape))
    .map((chain) => modelOf(chain, check(chain, replays, probabilities), check(chain, fastReplays, probabilities)));
  const markov = chains.toSorted(compareModels).at(0) ?? null;
  return {
    trace: summary,
    tokenBucket,
    otherBuckets: OTHER_HEADROOMS.map((headroom) => proposedTraffic(bucketAt(bucketRateBps(headroom)))),
    markov,
    markovModelsTried: chains.length,
    recommended: recommend(tokenBucket, markov),
  };
}

/** None for intervals: a chain would send each one's amount evenly, which they do not show. */
function markovShapes({ packets, durationSeconds }: TraceSummary, slotSeconds: number | undefined): MarkovShape[] {
  if (packets === null) return [];
  const slots = slotSeconds
    ? [slotSeconds]
    : PACKETS_PER_SLOT.map((count) => roundUp((count * durationSeconds) / Math.min(packets, MOST_TRIED_SLOTS), 2));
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
    Number(a.verdict === "CONTRADICTED") - Number(b.verdict === "CONTRADICTED") ||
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
export function fitTokenBucket(trace: Trace, rateBps: number, packetBits = 0): TokenBucketTraffic {
  let burstBits = packetBits;
  eachBacklog(trace, rateBps, (bits) => {
    if (bits > burstBits) burstBits = bits;
  });
  return { kind: "tokenBucket", rateBps, burstBits: roundUpToBytes(burstBits), peakBps: Infinity };
}
