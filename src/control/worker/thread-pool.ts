import { Worker } from "node:worker_threads";
import type { Contents } from "../../store/contents.js";
import { ServiceError } from "../../store/service-error.js";
import type { Counters } from "../counters.js";
import type { ControlLimits } from "../options.js";
import { queueFull } from "../turns.js";
import { errorOf, type Job, type Reply, type Sync } from "./protocol.js";
import type { INPUT_TASKS, InputTask, StateInput, StateOutput, StateTask } from "./tasks.js";

/** How long a topology lets another's job hold its thread before it moves: about what loading it again would cost. */
const LEAST_PATIENCE_MS = 250;
const PATIENCE_MS_FOR_A_FLOW = 0.1;
const LOOK_AGAIN_MS = 50;
/** A job that first makes its copy gets this much longer, or a short deadline would lock out a large topology for good. */
const LOADING_MS_FOR_A_FLOW = 1;
/** A job that nobody waits for gets this long to end by itself, since ending its thread loses every copy there. */
const ABANDONED_JOB_MS = 500;

/** The thread no longer has the copy that a job was meant for. The job did not run. */
export class CopyLost extends Error {}

interface Waiting {
  readonly job: Job;
  readonly signal?: AbortSignal;
  readonly resolve: (reply: Promise<Reply> | Reply) => void;
}

/** Threads, started as they are needed. A job goes to the thread that holds its topology, unless that one is held up. */
export class ThreadPool {
  private threads: Thread[] = [];
  private waiting: Waiting[] = [];
  private readonly homes = new Map<string, { readonly thread: Thread; readonly flowCount: number }>();
  private timer?: NodeJS.Timeout;
  private closed = false;

  constructor(
    private readonly limits: ControlLimits,
    private readonly counters: Counters,
  ) {}

  get threadCount(): number {
    return this.threads.filter(({ alive }) => alive).length;
  }

  /** Starts a first thread ahead of its job. */
  warmUp(): void {
    if (this.threadCount === 0 && !this.closed) this.threads.push(new Thread(this.limits));
  }

  /** The size of a slot's copy when it was last used. */
  flowCountIn(slot: string): number {
    return this.homes.get(slot)?.flowCount ?? 0;
  }

  runOnCopy<Task extends StateTask>(
    sync: Sync,
    task: Task,
    input: StateInput<Task>,
    signal?: AbortSignal,
  ): Promise<StateOutput<Task>> {
    return this.run({ sync, task, input }, signal);
  }

  /** Runs a task on a copy that is made for it and not kept. */
  runOnce<Task extends StateTask>(
    contents: Contents,
    task: Task,
    input: StateInput<Task>,
    signal?: AbortSignal,
  ): Promise<StateOutput<Task>> {
    return this.runOnCopy({ slot: null, copyId: "", contents }, task, input, signal);
  }

  runOnInput<Task extends InputTask>(
    task: Task,
    input: Parameters<(typeof INPUT_TASKS)[Task]>[0],
    signal?: AbortSignal,
  ): Promise<ReturnType<(typeof INPUT_TASKS)[Task]>> {
    return this.run({ task, input }, signal);
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    for (const { resolve } of this.waiting.splice(0)) resolve({ kind: "failed", error: shuttingDown() });
    await Promise.all(this.threads.map((thread) => thread.end(shuttingDown())));
  }

  private async run<Value>(job: Job, signal?: AbortSignal): Promise<Value> {
    if (this.closed) throw shuttingDown();
    if (this.waiting.length >= this.limits.maxQueuedRequests)
      throw queueFull(this.limits.maxQueuedRequests, "analyses");
    const reply = await new Promise<Reply>((resolve) => {
      this.waiting.push({ job, signal, resolve });
      this.dispatch();
    });
    if (reply.kind === "done") return reply.value as Value;
    if (reply.kind === "refused") throw errorOf(reply.refusal);
    if (reply.kind !== "failed") throw new CopyLost();
    if (reply.error instanceof ServiceError && reply.error.code === "DEADLINE_EXCEEDED")
      this.counters.deadlinesExceeded++;
    throw reply.error;
  }

  private dispatch(): void {
    this.threads = this.threads.filter(({ alive }) => alive);
    this.waiting = this.waiting.filter(({ job, signal, resolve }) => {
      if (signal?.aborted) {
        resolve({ kind: "failed", error: signal.reason });
        return false;
      }
      const thread = this.threadFor(job);
      if (thread) resolve(this.start(job, thread, signal));
      return !thread;
    });
    clearTimeout(this.timer);
    if (this.waiting.length > 0) this.timer = setTimeout(() => this.dispatch(), LOOK_AGAIN_MS);
  }

  private threadFor({ sync }: Job): Thread | undefined {
    const home = sync?.slot ? this.homes.get(sync.slot) : undefined;
    if (home?.thread.alive) {
      const { busySince } = home.thread;
      if (busySince === null) return home.thread;
      const patienceMs = LEAST_PATIENCE_MS + PATIENCE_MS_FOR_A_FLOW * home.flowCount;
      if (performance.now() - busySince < patienceMs) return undefined;
    }
    const idle = this.threads.find(({ busySince }) => busySince === null);
    if (idle || this.threads.length >= this.limits.maxWorkers) return idle;
    this.threads.push(new Thread(this.limits));
    return this.threads.at(-1);
  }

  private async start(job: Job, thread: Thread, signal?: AbortSignal): Promise<Reply> {
    thread.busySince = performance.now();
    try {
      const reply = await thread.run(job, signal);
      const slot = job.sync?.slot;
      if (slot)
        this.homes.set(slot, {
          thread,
          flowCount: reply.kind === "done" ? (reply.flowCount ?? 0) : this.flowCountIn(slot),
        });
      return reply;
    } finally {
      thread.busySince = null;
      this.dispatch();
    }
  }
}

/** A worker thread that runs one job at a time, and is ended if a job overruns or its signal aborts. */
class Thread {
  /** When its present job was handed over. Null while it is idle. */
  busySince: number | null = null;
  alive = true;
  private readonly worker: Worker;
  private readonly started: Promise<Reply>;
  private deliver: (reply: Reply) => void = () => {};

  constructor(private readonly limits: ControlLimits) {
    this.started = this.nextReply();
    this.worker = new Worker(new URL("./main.js", import.meta.url), { workerData: limits });
    this.worker.on("message", (reply: Reply) => this.deliver(reply));
    this.worker.on("error", (error) => void this.end(error));
    this.worker.on("exit", () => void this.end(new Error("A worker thread exited.")));
  }

  async run(job: Job, signal?: AbortSignal): Promise<Reply> {
    const start = await this.started;
    if (!this.alive) return start.kind === "failed" ? start : { kind: "failed", error: shuttingDown() };
    const reply = this.nextReply();
    this.worker.postMessage(job);
    const { analysisDeadlineMs } = this.limits;
    const loadingMs = LOADING_MS_FOR_A_FLOW * (job.sync?.contents?.flows.size ?? 0);
    const deadline = setTimeout(() => void this.end(outOfTime(analysisDeadlineMs)), analysisDeadlineMs + loadingMs);
    let grace: NodeJS.Timeout | undefined;
    const abandon = (): void => void (grace = setTimeout(() => void this.end(signal?.reason), ABANDONED_JOB_MS));
    if (signal?.aborted) abandon();
    else signal?.addEventListener("abort", abandon);
    return reply.finally(() => {
      clearTimeout(deadline);
      clearTimeout(grace);
      signal?.removeEventListener("abort", abandon);
    });
  }

  /** Fails the job under way, if there is one, and loses every copy that the thread holds. */
  async end(error: unknown): Promise<void> {
    this.alive = false;
    this.deliver({ kind: "failed", error });
    await this.worker.terminate();
  }

  private nextReply(): Promise<Reply> {
    return new Promise((resolve) => (this.deliver = resolve));
  }
}

export function shuttingDown(): ServiceError {
  return new ServiceError("The server is shutting down. Send the request again.", "UNAVAILABLE");
}

function outOfTime(deadlineMs: number): ServiceError {
  const message = `The analysis ran past the limit of ${deadlineMs / 1000} s for one analysis. Nothing was changed.`;
  return new ServiceError(message, "DEADLINE_EXCEEDED");
}
