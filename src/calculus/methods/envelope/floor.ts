import { aggregatesIn, leftoversByInput } from "../../queues/inputs.js";
import type { Queue } from "../../queues/port.js";
import type { Jitter } from "./arrivals.js";
import { hopNats } from "./budgets.js";
import { QueueSolver } from "./queue-bound.js";

const NO_JITTER: Jitter = { nearSeconds: 0, nearReachSeconds: Infinity, farSeconds: 0 };
/** More than a search for θ has been seen to lose. */
const SEARCH_LOSS = 0.2;
/** The same where it also searches for the wait under overtaking, or where periodic sources make the log-MGF rise in steps. */
const ROUGH_SEARCH_LOSS = 0.5;

/**
 * The least that ENVELOPE can charge any flow for this queue, at this probability or a smaller one: what it finds with no
 * jitter, tag or horizon. It is no bound on the delay, and it needs no fixed point.
 */
export function floorSeconds(queue: Queue, probability: number): number {
  const question = {
    queue,
    measure: "delay",
    nats: hopNats(probability, 1),
    horizonSeconds: 0,
    tag: "none",
  } as const;
  const services = leftoversByInput(queue, "delay");
  const isOvertaken = services.some(({ overtaking }) => overtaking.length > 0);
  const hasSteps = services.flatMap(aggregatesIn).some(({ traffic }) => traffic.summary.hasSteps);
  return (
    (1 - (isOvertaken || hasSteps ? ROUGH_SEARCH_LOSS : SEARCH_LOSS)) *
    new QueueSolver().solve({ ...question, jitterOf: () => NO_JITTER }, -1)
  );
}
