import { largestPacketBitsIn, type SchedulerModel, WHOLE_LINK } from "./scheduler.js";

/** Strict priority without preemption: a class waits for the higher ones, and for one packet of a lower one. */
export const priority: SchedulerModel = {
  hasClasses: true,
  keepsOrder: true,
  leftoverServices({ port, trafficClass }) {
    const higher = port.queues.filter((other) => other.trafficClass < trafficClass);
    const lower = port.queues.filter((other) => other.trafficClass > trafficClass);
    return [{ ...WHOLE_LINK, crossQueues: higher, blockingBits: largestPacketBitsIn(lower) }];
  },
};
