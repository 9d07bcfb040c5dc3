import type { Queue } from "../queues/port.js";

/** A class may count on its own share of the link, or on what all the other classes leave. */
export type Basis = "share" | "leftover";

/**
 * The service that a port leaves to one queue. If data that came at t is still there at t + d, then for some s <= t
 * `share` of the link's service in (s + latency, t + d] is less than `blockingBits`, plus what came to the queue in
 * [s, t], plus `crossWeight` times what came to `crossQueues` in [s, t + d]. All that these queues got before s has
 * left by then. Amounts include the link's overhead.
 */
export interface LeftoverService {
  /** Null where the scheduler gives no such choice. */
  readonly basis: Basis | null;
  readonly crossQueues: readonly Queue[];
  /** In (0, 1]. */
  readonly crossWeight: number;
  readonly share: number;
  readonly blockingBits: number;
  /** Set for a shaped class, which has more: this service over `crossWeight`, convolved with its idle slope. */
  readonly idleSlopeBps?: number;
}

/** All that the methods know of a scheduler. */
export interface SchedulerModel {
  /** Whether a queue serves its flows in order of arrival. If not, they count until t + d as well. */
  readonly keepsOrder: boolean;
  /**
   * Each is valid by itself. The first has only the cross traffic from which nothing shields the queue. Those that count
   * best effort as cross traffic are dropped for it.
   * @param others the port's other queues that carry flows or best effort, by class.
   */
  leftoverServices(queue: Queue, others: readonly Queue[]): LeftoverService[];
}

export const WHOLE_LINK: LeftoverService = { basis: null, crossQueues: [], crossWeight: 1, share: 1, blockingBits: 0 };

/** Priority without preemption: a class waits for the higher ones, and for one packet of a lower one. */
export function behind(higher: readonly Queue[], lower: readonly Queue[]): LeftoverService {
  return { ...WHOLE_LINK, crossQueues: higher, blockingBits: largestPacketBitsIn(lower) };
}

export function largestPacketBitsIn(queues: readonly Queue[]): number {
  return Math.max(0, ...queues.map((queue) => queue.largestPacketBits));
}
