import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "../../network/input-error.js";
import type { ControlLimits } from "../options.js";
import { Copies } from "./copies.js";
import { INPUT_TASKS, type InputTask } from "./input-tasks.js";
import { type Job, refusalOf, type Reply } from "./protocol.js";
import { STATE_TASKS, type StateTask } from "./state-tasks.js";

const copies = new Copies(workerData as ControlLimits);

parentPort?.on("message", (job: Job) => parentPort?.postMessage(replyTo(job)));
parentPort?.postMessage({ kind: "ready" } satisfies Reply);

function replyTo({ task, input, sync }: Job): Reply {
  try {
    if (!sync) return { kind: "done", value: INPUT_TASKS[task as InputTask](input as never) };
    const copy = copies.open(sync);
    if (!copy) return { kind: "copyLost" };
    const value = STATE_TASKS[task as StateTask](copy, input as never);
    return { kind: "done", value, flowCount: copy.state.flows.size };
  } catch (error) {
    if (error instanceof InputError) return { kind: "refused", refusal: refusalOf(error) };
    // A task that broke off may have left its copy half changed.
    copies.drop(sync?.slot ?? null);
    return { kind: "failed", error };
  }
}
