import { total } from "../numerics/total.js";
import type { Queue } from "../queues/port.js";
import { behind, type SchedulerModel } from "./scheduler.js";

/** Strict priority, in which any class may have a credit-based shaper (802.1Qav). The proof is in docs/methods/equipment.md. */
export const priority: SchedulerModel = {
  keepsOrder: true,
  leftoverServices(queue, others) {
    const { rateBps, lineRateBps } = queue.port.link;
    const higher = others.filter((other) => other.trafficClass < queue.trafficClass);
    const lower = others.filter((other) => other.trafficClass > queue.trafficClass);
    const shaped = higher.filter(idleSlopeOf);
    const unshaped = behind(
      higher.filter((other) => !idleSlopeOf(other)),
      lower,
    );
    const idleSlopeBps = idleSlopeOf(queue);
    if (shaped.length === 0 && !idleSlopeBps) return [unshaped];

    // A shaper holds data while the link idles, so its slope and its deepest debt bound what it sends, and not its arrivals.
    const leftBps = Math.max(rateBps - total(shaped, idleSlopeOf), 0);
    const debtBits = total(shaped, (other) => other.largestPacketBits * (1 - idleSlopeOf(other) / lineRateBps));
    const crossWeight = idleSlopeBps ? Math.min(idleSlopeBps / leftBps, 1) : 1;
    return [
      {
        ...unshaped,
        crossWeight,
        share: (crossWeight * leftBps) / rateBps,
        // The inequality lets a latency cost only this share of the link, and the shaped classes lose none of theirs.
        blockingBits:
          crossWeight * (unshaped.blockingBits + debtBits + (rateBps - leftBps) * queue.port.link.latencySeconds),
        ...(idleSlopeBps > 0 && { idleSlopeBps }),
      },
    ];
  },
};

/** Zero for a class without a shaper. */
function idleSlopeOf({ linkClass }: Queue): number {
  return linkClass?.idleSlopeBps ?? 0;
}
