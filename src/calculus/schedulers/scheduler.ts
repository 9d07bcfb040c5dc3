import type { Queue } from "../queues/port.js";

/** A class may count on its own share of the link, or on what all the other classes leave. */
export type Basis = "share" | "leftover";

/**
 * The service that a port leaves to one queue. If data that came at t is still there at t + d, then for some s <= t
 * `share` of the link's service in (s + latency, t + d] is less than `blockingBits`, plus what came to the queue in
 * [s, t], plus what came to `crossQueues` in [s, t + d]. All that these queues got before s has left by then.
 */
export interface LeftoverService {
  /** Null where the scheduler gives no such choice. */
  readonly basis: Basis | null;
  readonly crossQueues: readonly Queue[];
  readonly share: number;
  readonly blockingBits: number;
}

/** All that the methods know of a scheduler. */
export interface SchedulerModel {
  /** Whether each traffic class has a queue of its own. */
  readonly hasClasses: boolean;
  /** Whether a queue serves its flows in order of arrival. If not, they count until t + d as well. */
  readonly keepsOrder: boolean;
  /** Each is valid by itself. The first has only the cross traffic from which nothing shields the queue. */
  leftoverServices(queue: Queue): LeftoverService[];
}

export const WHOLE_LINK: LeftoverService = { basis: null, crossQueues: [], share: 1, blockingBits: 0 };

export function largestPacketBitsIn(queues: readonly Queue[]): number {
  return Math.max(0, ...queues.map((queue) => queue.largestPacketBits));
}
