import type { ExponentialTail } from "../../network/link.js";
import type { Process } from "./process.js";

/** intercept + slope · t. */
export interface Line {
  readonly intercept: number;
  readonly slope: number;
}

export const UNBOUNDED: Line = { intercept: Infinity, slope: 0 };

export interface Bucket {
  readonly burstBits: number;
  readonly rateBps: number;
}

/**
 * Bounds on Λ(θ, t) = ln E exp(θ·A(t)), where A(t) is what one source sends, in whole packets, in a closed span of
 * length t. They hold wherever the span lies against the source's slots. θ is per bit, and positive.
 */
export interface LogMgfBounds {
  /** A line above Λ(θ, ·) on [from, to]. `to` may be Infinity: `over(θ, 0, Infinity)` is θσ + θρ·t. */
  over(theta: number, fromSeconds: number, toSeconds: number): Line;
  /** The same as seen by one of the source's own packets (or bits), wherever the span lies against that packet. */
  taggedOver(theta: number, fromSeconds: number, toSeconds: number): Line;
  /** A constant which, added to the line `plain` that `over` gave, makes it hold for such a packet too. */
  tagCost(theta: number, fromSeconds: number, toSeconds: number, plain: Line): number;
}

/** One source of a flow, as the methods see it. */
export interface Source {
  /** The long-run rate: exact if `isStochastic`, else only an upper bound. */
  readonly meanRateBps: number;
  /** False for a source that is only constrained, and may behave in any way within that. */
  readonly isStochastic: boolean;
  /** No packet is smaller. */
  readonly leastPacketBits: number;
  /** The amount in which its traffic typically comes, which sets the scale for numerical searches. */
  readonly grainBits: number;
  /** It never exceeds any of these, which are sorted by rising rate. Empty if it has no worst case. */
  readonly buckets: readonly Bucket[];
  /** Null if nothing is known of it. */
  readonly logMgf: LogMgfBounds | null;
  /** The source as MARTINGALE sees it: a fluid before it is cut into packets, or a bucket's rate. Null if there is none. */
  process(): Process | null;
  /** The most by which it exceeds that process in a span: a burst, or a packet that had nearly gathered. */
  readonly excessBits: number;

  // What some methods can make use of. A model leaves out what is not true of it.

  /** Set where its packets' phase is uniform only among steps of this size, so that rounding to packets may add as much. */
  readonly phaseStepBits?: number;
  /** Set if it sends evenly within slots of this length, which all such sources share. */
  readonly slotSeconds?: number;
  readonly hasIndependentSlots?: boolean;
  /** Its packets come as a Poisson process, so that each sees the stationary source beside itself (Slivnyak). */
  readonly isPoisson?: boolean;
  /** Rising functions of what it sends are never negatively correlated. */
  readonly isAssociated?: boolean;
  /** Its log-MGF rises in steps with the length of the span, which searches must allow for. */
  readonly hasSteps?: boolean;
  /** It is the number of its packets that is limited, so smaller ones cost no more overhead. */
  readonly limitsPackets?: boolean;
  /** What a regulator holds it to. */
  readonly tokenBucket?: Bucket;
  /** A stated bound on its excess over `meanRateBps`. */
  readonly tail?: ExponentialTail;
  /** What its log-MGF takes at each new θ, in evaluations of a simple source. */
  readonly workPerTheta?: number;
}
