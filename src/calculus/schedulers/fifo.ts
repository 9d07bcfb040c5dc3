import { type SchedulerModel, WHOLE_LINK } from "./scheduler.js";

export const fifo: SchedulerModel = { keepsOrder: true, leftoverServices: () => [WHOLE_LINK] };
