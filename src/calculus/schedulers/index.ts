import type { Link, Scheduler } from "../../network/link.js";
import { arbitrary } from "./arbitrary.js";
import { drr } from "./drr.js";
import { fifo } from "./fifo.js";
import { priority } from "./priority.js";
import type { SchedulerModel } from "./scheduler.js";
import { wfq } from "./wfq.js";

const SCHEDULER_MODELS: Record<Scheduler, SchedulerModel> = {
  FIFO: fifo,
  PRIORITY: priority,
  WFQ: wfq,
  ARBITRARY: arbitrary,
  DRR: drr,
};

export function schedulerOf(link: Link): SchedulerModel {
  return SCHEDULER_MODELS[link.scheduler];
}
