import type { HopDelay } from "../bound.js";
import { total } from "../numerics/total.js";
import type { Aggregate } from "./port.js";

/** A path's delay from its queues' delays and its links' propagation. */
export function addUpHops(
  aggregates: readonly Aggregate[],
  queueingSeconds: (aggregate: Aggregate) => number,
): { delaySeconds: number; hops: HopDelay[] } {
  const hops = aggregates.map((aggregate) => {
    const { name, propagationSeconds } = aggregate.queue.port.link;
    return { link: name, delaySeconds: queueingSeconds(aggregate) + propagationSeconds };
  });
  return { delaySeconds: total(hops, (hop) => hop.delaySeconds), hops };
}
