import { type SimulatedScheduler, StrictOrder } from "./scheduler.js";

/** An adversary's order. What goes on is held back, so that it reaches the next port in a lump. */
const QUEUES = { ending: 0, continuing: 1, watched: 2 };

export const arbitrary: SimulatedScheduler = {
  discipline: () => new StrictOrder(),
  queueOf: (_, role) => QUEUES[role],
  bufferOf: () => 0,
  canDelay: () => true,
  overtakes: (other, flow) => other !== flow,
  note: "ARBITRARY ports served this flow last.",
};
