import { classOf, type Link, meanServiceRateBps } from "../../network/link.js";
import { CreditShapedOrder } from "./credit-shaper.js";
import { type SimulatedScheduler, StrictOrder } from "./scheduler.js";

export const priority: SimulatedScheduler = {
  discipline: ({ classes = [] }) =>
    classes.some(({ idleSlopeBps }) => idleSlopeBps !== null) ? new CreditShapedOrder(classes) : new StrictOrder(),
  queueOf: (flow) => flow.trafficClass,
  bufferOf: (flow) => flow.trafficClass,
  // A lower class delays a higher one only by a packet that it has begun, and a fluid has none.
  canDelay: (other, flow) => other.trafficClass <= flow.trafficClass || other.packetBits > 0,
  overtakes: (other, flow) => other.trafficClass < flow.trafficClass,
  shareBps: (leftBps, link, { trafficClass }) => shaped(leftBps, link, trafficClass),
  mostBps(link, trafficClass, loadsBps) {
    let leftBps = meanServiceRateBps(link);
    for (const [other, loadBps] of loadsBps) if (other < trafficClass) leftBps -= shaped(loadBps, link, other);
    return shaped(Math.max(0, leftBps), link, trafficClass);
  },
};

function shaped(rateBps: number, link: Link, trafficClass: number): number {
  return Math.min(rateBps, classOf(link, trafficClass)?.idleSlopeBps ?? Infinity);
}
