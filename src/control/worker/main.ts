import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "../../network/input-error.js";
import type { ControlLimits } from "../options.js";
import { type Job, refusalOf, type Reply, type Sync } from "./protocol.js";
import { INPUT_TASKS, type InputTask, STATE_TASKS, type StateTask } from "./tasks.js";
import { TopologyCopy } from "./topology-copy.js";

/** The copies that one thread keeps, the one used least recently first. */
class CopyCache {
  private readonly bySlot = new Map<string, TopologyCopy>();

  constructor(private readonly limits: ControlLimits) {}

  /** The copy, brought up to date. Undefined if it is not here. */
  open({ slot, copyId, contents, keepStaged = false, effects = [] }: Sync): TopologyCopy | undefined {
    const kept = slot === null ? undefined : this.bySlot.get(slot);
    this.drop(slot);
    const copy = contents ? new TopologyCopy(copyId, contents) : kept;
    if (copy?.id !== copyId) return undefined;
    copy.settle(keepStaged);
    for (const effect of effects) copy.follow(effect);
    if (slot !== null) this.keep(slot, copy);
    return copy;
  }

  drop(slot: string | null): void {
    if (slot !== null) this.bySlot.delete(slot);
  }

  private keep(slot: string, copy: TopologyCopy): void {
    let flowCount = [copy, ...this.bySlot.values()].reduce((sum, { state }) => sum + state.flows.size, 0);
    for (const [oldest, { state }] of this.bySlot) {
      if (this.bySlot.size < this.limits.maxCachedTopologies && flowCount <= this.limits.maxCachedFlows) break;
      this.bySlot.delete(oldest);
      flowCount -= state.flows.size;
    }
    this.bySlot.set(slot, copy);
  }
}

const copies = new CopyCache(workerData as ControlLimits);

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
