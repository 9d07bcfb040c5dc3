import type { Runtime } from "./runtime.js";
import { queueFull } from "./turns.js";
import type { CopyHandle } from "./worker/copy-handle.js";

export interface Queued<Request, Answer> {
  readonly request: Request;
  readonly resolve: (answer: Answer) => void;
  readonly reject: (error: unknown) => void;
}

/** Requests that wait for a copy of a topology. Writes and reads queue apart, so readers cannot use up writers' places. */
export abstract class RequestQueue<Request, Answer> {
  protected readonly waiting: Queued<Request, Answer>[] = [];
  private unanswered = 0;
  private working: Promise<void> | null = null;

  constructor(
    readonly copy: CopyHandle,
    protected readonly runtime: Pick<Runtime, "database" | "limits" | "counters">,
  ) {}

  async drained(): Promise<void> {
    await this.working;
  }

  /** Answers some of the waiting requests, with the copy to itself. Its failures go to them. */
  protected abstract serve(): Promise<void>;

  async enqueue(request: Request): Promise<Answer> {
    const { limits, counters } = this.runtime;
    if (this.unanswered >= limits.maxQueuedRequests)
      throw queueFull(limits.maxQueuedRequests, "requests for one topology");
    this.unanswered++;
    counters.queuedRequests++;
    try {
      const answer = new Promise<Answer>((resolve, reject) => this.waiting.push({ request, resolve, reject }));
      this.working ??= this.work();
      return await answer;
    } finally {
      this.unanswered--;
      counters.queuedRequests--;
    }
  }

  private async work(): Promise<void> {
    while (this.waiting.length > 0) await this.copy.takeTurn(() => this.serve());
    this.working = null;
  }
}
