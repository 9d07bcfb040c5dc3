import type { Flow } from "../../../network/flow.js";
import type { Sla } from "../../../network/sla.js";
import { type Exponents, slotLengthsFor } from "./exponents.js";
import {
  instantLogProbability,
  NO_WINDOWS,
  throughWindows,
  type Windows,
  windowsOverHorizon,
  windowsPerPacket,
} from "./guarantees.js";
import type { PathSplit } from "./path-splits.js";
import { chernoffDecay, type Decay, delayOf, exactTail, sumOfDecays, type Tail, tailOf } from "./tail.js";
import { tune } from "./tuning.js";

/** What one split may spend on giving each stage a θ of its own. */
const TUNING_WORK = 32_000;

/** One way to bound the delay. */
export interface Approach {
  readonly split: PathSplit;
  readonly slotSeconds: number;
}

interface Fit {
  readonly parts: readonly Exponents[];
  readonly rough: Decay;
}

/** Propagation is left out. */
export interface DelayBound {
  readonly approach: Approach;
  readonly tail: Tail;
  readonly delaySeconds: number;
  /** At the last link. */
  readonly theta: number;
}

export function approachesTo(split: PathSplit): Approach[] {
  const slots = split.length === 1 ? slotLengthsFor(split[0]) : [0];
  return slots.map((slotSeconds) => ({ split, slotSeconds }));
}

export function packetTells(split: PathSplit): boolean {
  return split.some((tree) => tree.packetTells);
}

/** A bound for the SLA's guarantee that is at its best at the given probability. Null if no θ is stable. */
export function boundDelay(approach: Approach, flow: Flow, sla: Sla, logProbability: number): DelayBound | null {
  const tagged = sla.guarantee === "PER_PACKET" && !packetTells(approach.split);
  let best = fit(approach, tagged, logProbability);
  let windows: Windows = NO_WINDOWS;
  if (best && sla.guarantee !== "PER_INSTANT" && !tagged) {
    const seconds = Math.min(1 / best.rough.decay, delayOf(best.rough, logProbability));
    windows =
      sla.guarantee === "OVER_HORIZON"
        ? windowsOverHorizon(sla.horizonSeconds ?? Infinity, seconds)
        : windowsPerPacket(flow, seconds);
    best = fit(approach, tagged, instantLogProbability(windows, logProbability));
  }
  if (!best) return null;
  const { parts, rough } = best;
  const tail = throughWindows(parts.length === 1 ? exactTail(parts[0], rough) : tailOf(rough), windows);
  const delaySeconds = tail.delayAt(logProbability);
  return delaySeconds < Infinity ? { approach, tail, delaySeconds, theta: parts[parts.length - 1].ownTheta } : null;
}

/** The integral of min(1, K·e^{−κd}) is the delay at which that tail reaches 1/e. */
export function meanDelaySecondsOf(split: PathSplit): number {
  const best = packetTells(split) ? null : fit({ split, slotSeconds: 0 }, true, -1);
  return best ? delayOf(best.rough, -1) : Infinity;
}

function fit({ split, slotSeconds }: Approach, tagged: boolean, logProbability: number): Fit | null {
  const logShare = logProbability - Math.log(split.length);
  const goal = {
    cost: (exponents: Exponents): number => delayOf(chernoffDecay(exponents, logShare), logShare),
    freesOwnTheta: false,
    work: TUNING_WORK / split.length,
  };
  const parts = split.map((tree) => tune({ tree, tagged, slotSeconds }, goal));
  if (!parts.every((part) => part !== null)) return null;
  return { parts, rough: sumOfDecays(parts.map((part) => chernoffDecay(part, logShare))) };
}
