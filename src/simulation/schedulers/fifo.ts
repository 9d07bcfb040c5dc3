import { type SimulatedScheduler, StrictOrder } from "./scheduler.js";

export const fifo: SimulatedScheduler = {
  discipline: () => new StrictOrder(),
  queueOf: () => 0,
  bufferOf: () => 0,
  canDelay: () => true,
  overtakes: () => false,
};
