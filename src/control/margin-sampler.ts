import type { Database } from "../store/database.js";
import { insertSamples } from "../store/margin-samples.js";
import { ServiceError } from "../store/service-error.js";
import { HistoryLost } from "../store/topologies.js";
import type { Read, Reader } from "./reader.js";
import type { MarginSlice } from "./worker/topology-copy.js";

const LEAST_PAUSE_MS = 500;
/** It rests this many times as long as it worked, which bounds its share of the writer's and the database's time. */
const REST_FACTOR = 10;
const LONGEST_PAUSE_MS = 10_000;
const PAUSE_AFTER_FAULT_MS = 2000;

interface Reactions {
  readonly onSamples: () => void;
  readonly onError: (error: unknown) => void;
}

/** Records how a topology's margins move, some time after each change and never on its way. */
export class MarginSampler {
  private timer?: NodeJS.Timeout;
  private due = false;
  private stopped = false;
  /** The thread hands each move over once, so a slice is kept until it is stored. */
  private unstored?: Read<MarginSlice>;

  constructor(
    private readonly topologyId: number,
    private readonly reader: () => Reader,
    private readonly database: Database,
    private readonly reactions: Reactions,
  ) {}

  schedule(pauseMs = LEAST_PAUSE_MS): void {
    this.due = true;
    if (!this.stopped) this.timer ??= setTimeout(() => void this.sample(), pauseMs).unref();
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  private async sample(): Promise<void> {
    const start = performance.now();
    let leastPauseMs = LEAST_PAUSE_MS;
    // What has moved since an unstored slice was taken needs a round of its own.
    this.due = this.unstored !== undefined;
    try {
      const { value, head } = (this.unstored ??= await this.reader().read("marginSlice", undefined));
      this.due ||= value.more;
      const added =
        value.samples.length > 0 && (await insertSamples(this.database, this.topologyId, head, value.samples));
      this.unstored = undefined;
      if (added) this.reactions.onSamples();
    } catch (error) {
      if (error instanceof ServiceError && error.retryable && !(error instanceof HistoryLost)) this.due = true;
      else this.unstored = undefined;
      leastPauseMs = PAUSE_AFTER_FAULT_MS;
      if (!this.stopped) this.reactions.onError(error);
    }
    this.timer = undefined;
    const restMs = REST_FACTOR * (performance.now() - start);
    if (this.due) this.schedule(Math.min(Math.max(restMs, leastPauseMs), LONGEST_PAUSE_MS));
  }
}
