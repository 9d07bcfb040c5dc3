import { type SchedulerModel, WHOLE_LINK } from "./scheduler.js";

/** Blind multiplexing: the link never idles while it has data, and each flow keeps only its own order. */
export const arbitrary: SchedulerModel = { keepsOrder: false, leftoverServices: () => [WHOLE_LINK] };
