import type { Head } from "../store/records.js";
import { RequestQueue } from "./request-queue.js";
import type { StateInput, StateOutput, StateTask } from "./worker/tasks.js";
import { CopyLost } from "./worker/thread-pool.js";

/** After this long, the rest of a round of reads lets waiting writes go first. */
const ROUND_MS = 50;

/** A task's result, and the last entry that it takes account of. */
export interface Read<Value> {
  readonly value: Value;
  readonly head: Head;
}

interface ReadRequest {
  readonly task: StateTask;
  readonly input: StateInput<StateTask>;
  readonly signal?: AbortSignal;
}

/** Serves reads from a copy, in rounds. Each round first brings in what any server has committed. */
export class Reader extends RequestQueue<ReadRequest, Read<unknown>> {
  read<Task extends StateTask>(
    task: Task,
    input: StateInput<Task>,
    signal?: AbortSignal,
  ): Promise<Read<StateOutput<Task>>> {
    return this.enqueue({ task, input, signal }) as Promise<Read<StateOutput<Task>>>;
  }

  protected async serve(): Promise<void> {
    const { copy, waiting } = this;
    const round = waiting.splice(0);
    try {
      await copy.refresh();
    } catch (error) {
      if (error instanceof CopyLost) waiting.unshift(...round);
      else for (const { reject } of round) reject(error);
      return;
    }
    const end = performance.now() + ROUND_MS;
    for (const [index, read] of round.entries()) {
      if (copy.isAwaited && index > 0 && performance.now() > end) {
        waiting.unshift(...round.slice(index));
        return;
      }
      try {
        const { task, input, signal } = read.request;
        signal?.throwIfAborted();
        read.resolve({ value: await copy.run(task, input, signal), head: copy.head });
      } catch (error) {
        if (error instanceof CopyLost) waiting.push(read);
        else read.reject(error);
      }
    }
  }
}
