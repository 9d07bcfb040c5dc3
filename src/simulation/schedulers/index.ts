import type { Link, Scheduler } from "../../network/link.js";
import { arbitrary } from "./arbitrary.js";
import { drr } from "./drr.js";
import { fifo } from "./fifo.js";
import { priority } from "./priority.js";
import type { SimulatedScheduler } from "./scheduler.js";
import { wfq } from "./wfq.js";

const SIMULATED_SCHEDULERS: Record<Scheduler, SimulatedScheduler> = {
  FIFO: fifo,
  PRIORITY: priority,
  WFQ: wfq,
  ARBITRARY: arbitrary,
  DRR: drr,
};

export function schedulerOf(link: Link): SimulatedScheduler {
  return SIMULATED_SCHEDULERS[link.scheduler];
}
