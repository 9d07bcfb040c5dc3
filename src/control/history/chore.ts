interface Schedule {
  readonly firstMs: number;
  readonly everyMs: number;
  readonly closed: AbortSignal;
  readonly onError: (error: unknown) => void;
}

/** Background work that runs now and then, and when it is woken, but never twice at once. */
export class Chore {
  private timer: NodeJS.Timeout;
  private running = false;
  private due = false;

  constructor(
    private readonly work: () => Promise<void>,
    private readonly schedule: Schedule,
  ) {
    this.timer = setTimeout(() => this.wake(), schedule.firstMs).unref();
    schedule.closed.addEventListener("abort", () => clearTimeout(this.timer));
  }

  wake(): void {
    this.due = true;
    if (!this.running) void this.run();
  }

  private async run(): Promise<void> {
    const { everyMs, closed, onError } = this.schedule;
    clearTimeout(this.timer);
    this.running = true;
    while (this.due && !closed.aborted) {
      this.due = false;
      await this.work().catch((error: unknown) => closed.aborted || onError(error));
    }
    this.running = false;
    if (!closed.aborted) this.timer = setTimeout(() => this.wake(), everyMs).unref();
  }
}
