import { Worker } from "node:worker_threads";
import type { VerificationProgress } from "../../store/ledger/verification-run.js";
import { ServiceError } from "../../store/service-error.js";
import { shuttingDown } from "../worker/thread-pool.js";
import type { HistorySetup, HistoryTasks, News, Order } from "./protocol.js";

const IDLE_MS = 120_000;

/** A thread with connections of its own, for work that grows with a ledger. Its jobs interleave, so they use one core. */
export class HistoryThread {
  private worker?: Worker;
  private readonly listeners = new Map<number, (news: News) => void>();
  private lastId = 0;
  private idle?: NodeJS.Timeout;
  private closed = false;

  constructor(private readonly setup: HistorySetup) {}

  /** It has no deadline but its signal's. */
  async run<Task extends keyof HistoryTasks>(
    task: Task,
    input: HistoryTasks[Task]["input"],
    signal: AbortSignal,
    onProgress?: (progress: VerificationProgress) => void,
  ): Promise<HistoryTasks[Task]["output"]> {
    if (this.closed) throw shuttingDown();
    signal.throwIfAborted();
    clearTimeout(this.idle);
    const worker = (this.worker ??= this.start());
    const id = ++this.lastId;
    const stop = (): void => {
      worker.postMessage({ id } satisfies Order);
      this.listeners.get(id)?.({ id, kind: "failed", error: signal.reason as Error });
    };
    signal.addEventListener("abort", stop);
    try {
      return await new Promise((resolve, reject) => {
        this.listeners.set(id, (news) => {
          if (news.kind === "progress") onProgress?.(news.progress);
          else if (news.kind === "done") resolve(news.value as HistoryTasks[Task]["output"]);
          else reject(news.code ? new ServiceError(news.error.message, news.code) : news.error);
        });
        worker.postMessage({ id, job: { task, input } });
      });
    } finally {
      signal.removeEventListener("abort", stop);
      this.listeners.delete(id);
      if (this.listeners.size === 0) this.idle = setTimeout(() => void this.end(shuttingDown()), IDLE_MS).unref();
    }
  }

  close(): Promise<void> {
    this.closed = true;
    return this.end(shuttingDown());
  }

  private start(): Worker {
    const worker = new Worker(new URL("./main.js", import.meta.url), { workerData: this.setup });
    const lost = (error: Error): void => void (this.worker === worker && this.end(error));
    worker.on("message", (news: News) => this.listeners.get(news.id)?.(news));
    worker.on("error", lost).on("exit", () => lost(new Error("The history thread exited.")));
    return worker;
  }

  private async end(error: Error): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    for (const [id, listener] of this.listeners) listener({ id, kind: "failed", error });
    await worker?.terminate();
  }
}
