import type { Traffic } from "../network/traffic.js";
import { eachBacklog, type Trace } from "./trace.js";

/** One source alone on one FIFO link. */
export interface QueueQuestion {
  readonly traffic: Traffic;
  readonly packetBits: number;
  readonly rateBps: number;
  readonly violationProbability: number;
}

/** The delay that a packet is promised to exceed with at most that probability. Null if there is no bound. */
export type PromiseDelay = (question: QueueQuestion) => number | null;

/** The trace's own delays in one queue. */
export interface Replay {
  /** The trace's mean rate over the queue's. */
  readonly load: number;
  readonly rateBps: number;
  readonly packets: number;
  readonly sortedDelaysSeconds: Float64Array;
  /** How many packets each delay stands for. Null if each stands for one. */
  readonly counts: Uint32Array | null;
}

export interface ReplayCheck {
  readonly load: number;
  readonly rateBps: number;
  readonly promisedViolationRate: number;
  readonly promisedDelaySeconds: number | null;
  /** The share of the trace's packets that took longer than promised. Null where nothing was promised. */
  readonly seenViolationRate: number | null;
  /** The least delay that the trace exceeds at no more than the promised rate. */
  readonly seenDelaySeconds: number;
  readonly contradicted: boolean;
}

/** A delay that equals its bound may exceed it by rounding. */
const ROUNDING_ERROR = 1e-9;

/** A longer trace's delays are counted in bins a thousandth wide, each as the largest in its bin. */
const MOST_KEPT_DELAYS = 500_000;
/** Of the 31 bits of a positive float, this leaves the exponent and ten more. */
const BIN_SHIFT = 13;

export function replay(trace: Trace, meanRateBps: number, load: number, mostKept = MOST_KEPT_DELAYS): Replay {
  const rateBps = meanRateBps / load;
  const kept = new Float64Array(mostKept);
  const [counts, largest] = [new Uint32Array(2 ** (31 - BIN_SHIFT)), new Float64Array(2 ** (31 - BIN_SHIFT))];
  const float = new Float32Array(1);
  const floatBits = new Uint32Array(float.buffer);
  let packets = 0;
  eachBacklog(trace, rateBps, (bits) => {
    const seconds = bits / rateBps;
    if (packets < mostKept) kept[packets] = seconds;
    packets++;
    float[0] = seconds;
    const bin = floatBits[0] >>> BIN_SHIFT;
    counts[bin]++;
    largest[bin] = Math.max(largest[bin], seconds);
  });
  const queue = { load, rateBps, packets };
  if (packets <= mostKept) return { ...queue, sortedDelaysSeconds: kept.subarray(0, packets).sort(), counts: null };
  const isUsed = (_: number, bin: number): boolean => counts[bin] > 0;
  return { ...queue, sortedDelaysSeconds: largest.filter(isUsed), counts: counts.filter(isUsed) };
}

export function checkPromise(
  queue: Replay,
  promisedViolationRate: number,
  promisedDelaySeconds: number | null,
): ReplayCheck {
  const seenViolationRate = promisedDelaySeconds === null ? null : shareOver(queue, promisedDelaySeconds);
  return {
    load: queue.load,
    rateBps: queue.rateBps,
    promisedViolationRate,
    promisedDelaySeconds,
    seenViolationRate,
    seenDelaySeconds: delayExceededBy(queue, promisedViolationRate),
    contradicted: seenViolationRate !== null && seenViolationRate > promisedViolationRate,
  };
}

function shareOver({ packets, sortedDelaysSeconds: delays, counts }: Replay, seconds: number): number {
  let late = 0;
  for (let i = delays.length - 1; delays[i] > seconds * (1 + ROUNDING_ERROR); i--) late += counts?.[i] ?? 1;
  return late / packets;
}

function delayExceededBy({ packets, sortedDelaysSeconds: delays, counts }: Replay, share: number): number {
  let index = delays.length;
  for (let late = 0; late <= share * packets && index > 0; index--) late += counts?.[index - 1] ?? 1;
  return delays[index];
}
