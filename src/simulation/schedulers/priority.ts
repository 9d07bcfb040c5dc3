import { type SimulatedScheduler, StrictOrder } from "./scheduler.js";

export const priority: SimulatedScheduler = {
  discipline: () => new StrictOrder(),
  queueOf: (flow) => flow.trafficClass,
  bufferOf: (flow) => flow.trafficClass,
  // A lower class delays a higher one only by a packet that it has begun, and a fluid has none.
  canDelay: (other, flow) => other.trafficClass <= flow.trafficClass || other.packetBits > 0,
  overtakes: (other, flow) => other.trafficClass < flow.trafficClass,
};
