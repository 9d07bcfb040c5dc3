import { InputError } from "../../network/input-error.js";
import { isRefusalOfData } from "../../store/database-error.js";
import type { Receipt } from "../../store/ledger/entry.js";
import type { Head } from "../../store/records.js";
import type { Counters } from "../counters.js";
import type { ControlLimits } from "../options.js";
import { CopyLost, queueFull } from "../threads/pool.js";
import type { StateInput, StateOutput, StateTask } from "../worker/state-tasks.js";
import { JudgingFailed } from "./attempt.js";
import type { Committer } from "./committer.js";
import type { Replica } from "./replica.js";
import type { WriteRequest } from "./write-request.js";

/** Small enough that, with many clients, one batch is answered while the next is judged. */
const REQUESTS_IN_A_BATCH = 24;
/** After this long, the rest of a round of reads lets waiting writes go first. */
const ROUND_MS = 50;

interface QueuedWrite {
  readonly request: WriteRequest;
  readonly resolve: (receipt: Receipt) => void;
  readonly reject: (error: unknown) => void;
  /** Set once a batch that held it has failed, so that the request at fault fails on its own. */
  alone?: boolean;
}

interface QueuedRead {
  readonly run: () => Promise<void>;
  readonly reject: (error: unknown) => void;
}

/** The queue for one replica. Batches of writes and rounds of reads take turns, so no read sees what is not committed. */
export class Lane {
  private readonly writes: QueuedWrite[] = [];
  private readonly reads: QueuedRead[] = [];
  /** Counted apart, so that readers cannot use up the writers' places. */
  private readonly unanswered = { writes: 0, reads: 0 };
  private working: Promise<void> | null = null;

  constructor(
    readonly replica: Replica,
    private readonly committer: Committer,
    private readonly limits: ControlLimits,
    private readonly counters: Counters,
  ) {}

  /** Settles only after the commit. */
  write(request: WriteRequest): Promise<Receipt> {
    return this.enqueue("writes", (resolve, reject) => this.writes.push({ request, resolve, reject }));
  }

  read<Task extends StateTask>(task: Task, input: StateInput<Task>): Promise<{ value: StateOutput<Task>; head: Head }> {
    return this.enqueue("reads", (resolve, reject) => {
      const run = async (): Promise<void> =>
        resolve({ value: await this.replica.run(task, input), head: this.replica.head });
      this.reads.push({ run, reject });
    });
  }

  async drained(): Promise<void> {
    await this.working;
  }

  private async enqueue<T>(
    kind: "writes" | "reads",
    push: (resolve: (value: T) => void, reject: (error: unknown) => void) => void,
  ): Promise<T> {
    if (this.unanswered[kind] >= this.limits.maxQueuedRequests)
      throw queueFull(this.limits, "requests for one topology");
    this.unanswered[kind]++;
    this.counters.queuedRequests++;
    try {
      const settled = new Promise<T>(push);
      this.working ??= this.work();
      return await settled;
    } finally {
      this.unanswered[kind]--;
      this.counters.queuedRequests--;
    }
  }

  private async work(): Promise<void> {
    do {
      if (this.writes.length > 0) await this.writeBatch(takeBatch(this.writes));
      if (this.reads.length > 0) await this.readRound(this.reads.splice(0));
    } while (this.writes.length + this.reads.length > 0);
    this.working = null;
  }

  private async writeBatch(batch: QueuedWrite[]): Promise<void> {
    try {
      const { answers } = await this.committer.commit(batch.map(({ request }) => request));
      for (const { request, resolve, reject } of batch) {
        const answer = answers.get(request);
        if (answer instanceof InputError) reject(answer);
        else if (answer) resolve(answer);
      }
      this.writes.unshift(...batch.filter(({ request }) => !answers.has(request)));
    } catch (error) {
      const surelyUnwritten = error instanceof JudgingFailed || isRefusalOfData(error);
      if (surelyUnwritten && batch.length > 1)
        this.writes.unshift(...batch.map((write) => ({ ...write, alone: true })));
      else for (const { reject } of batch) reject(error instanceof JudgingFailed ? error.cause : error);
    }
  }

  private async readRound(round: QueuedRead[]): Promise<void> {
    try {
      await this.replica.refresh();
    } catch (error) {
      if (error instanceof CopyLost) this.reads.unshift(...round);
      else for (const { reject } of round) reject(error);
      return;
    }
    const end = performance.now() + ROUND_MS;
    for (const [index, read] of round.entries()) {
      if (this.writes.length > 0 && index > 0 && performance.now() > end) {
        this.reads.unshift(...round.slice(index));
        return;
      }
      await read
        .run()
        .catch((error: unknown) => (error instanceof CopyLost ? this.reads.push(read) : read.reject(error)));
    }
  }
}

/** A batch ends before a repeated idempotency key, and after any change to the network itself. */
function takeBatch(writes: QueuedWrite[]): QueuedWrite[] {
  const keys = new Set<string | null>();
  let size = 0;
  for (const { request, alone } of writes) {
    const { kind, idempotencyKey } = request.origin;
    if (size > 0 && (alone || (idempotencyKey !== null && keys.has(idempotencyKey)))) break;
    keys.add(idempotencyKey);
    if (++size === REQUESTS_IN_A_BATCH || alone || !kind.startsWith("FLOW_")) break;
  }
  return writes.splice(0, size);
}
