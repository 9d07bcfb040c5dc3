import { total } from "../numerics/total.js";
import type { Queue } from "../queues/port.js";
import { behind, type SchedulerModel, WHOLE_LINK } from "./scheduler.js";

/** How the classes without `priority` share what those with it leave. */
export interface Sharing {
  weightOf(queue: Queue): number;
  /**
   * The work of the link by which a packet may trail its class's share.
   * @param peers the other classes that share.
   * @param underPriority whether a class above them carries traffic. They may then have kept it waiting for a packet.
   */
  lagBits(queue: Queue, peers: readonly Queue[], underPriority: boolean): number;
}

/** A scheduler that serves the classes with `priority` first, and shares the rest of the link without idling. */
export function sharingScheduler({ weightOf, lagBits }: Sharing): SchedulerModel {
  return {
    keepsOrder: true,
    leftoverServices(queue, others) {
      const isHigher = (other: Queue): boolean =>
        hasPriority(other) && (!hasPriority(queue) || other.trafficClass < queue.trafficClass);
      const [higher, rest] = [others.filter(isHigher), others.filter((other) => !isHigher(other))];
      if (hasPriority(queue) || rest.length === 0) return [behind(higher, rest)];

      const share =
        weightOf(queue) /
        total(
          others.concat(queue).filter((one) => !hasPriority(one)),
          weightOf,
        );
      const blockingBits = share * lagBits(queue, rest, higher.length > 0);
      return [
        { basis: "share", crossQueues: higher, crossWeight: share, share, blockingBits },
        { ...WHOLE_LINK, basis: "leftover", crossQueues: others },
      ];
    },
  };
}

function hasPriority({ linkClass }: Queue): boolean {
  return linkClass?.priority ?? false;
}
