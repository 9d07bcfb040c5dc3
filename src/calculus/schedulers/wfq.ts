import { total } from "../numerics/total.js";
import { type SchedulerModel, WHOLE_LINK } from "./scheduler.js";

/** Weighted fair queueing: a class has its weight's share among the classes that carry traffic. */
export const wfq: SchedulerModel = {
  hasClasses: true,
  keepsOrder: true,
  leftoverServices(queue) {
    const { link, queues, largestPacketBits } = queue.port;
    if (queues.length === 1) return [WHOLE_LINK];
    const share = link.weights[queue.trafficClass] / total(queues, ({ trafficClass }) => link.weights[trafficClass]);
    return [
      // Parekh and Gallager: a packet leaves at most one largest packet later than under fluid sharing.
      { ...WHOLE_LINK, basis: "share", share, blockingBits: share * largestPacketBits },
      { ...WHOLE_LINK, basis: "leftover", crossQueues: queues.filter((other) => other !== queue) },
    ];
  },
};
