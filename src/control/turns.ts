import { ServiceError } from "../store/service-error.js";

const SWEEP_MS = 100;

/** Whom a read is for. */
export interface Caller {
  /** Callers of one name share their turns. */
  readonly name: string;
  /** Aborts once the answer is no longer wanted. The read then fails with its reason. */
  readonly signal: AbortSignal;
}

export interface TurnLimits {
  readonly places: number;
  /** For each caller. */
  readonly mostWaiting: number;
  readonly longestWaitMs: number;
  /** What waits, for messages: "heavy reads". */
  readonly what: string;
}

interface Waiting {
  readonly signal: AbortSignal;
  readonly untilMs: number;
  readonly start: () => void;
  readonly reject: (error: unknown) => void;
}

interface Lane {
  running: number;
  waiting: Waiting[];
  /** The number of its latest turn. */
  lastTurn: number;
}

/** A few places, which callers get by turns. No caller gets the last one of several, so another can start at once. */
export class Turns {
  private readonly lanes = new Map<string, Lane>();
  private running = 0;
  private turn = 0;
  /** One query may have thousands waiting, for which a timer and a listener each would cost more. */
  private sweeper?: NodeJS.Timeout;

  constructor(private readonly limits: TurnLimits) {}

  /** `work` keeps its place until it ends, and must not wait for another of the same places. */
  async run<Value>({ name, signal }: Caller, work: () => PromiseLike<Value>): Promise<Value> {
    signal.throwIfAborted();
    const lane = this.lanes.get(name) ?? { running: 0, waiting: [], lastTurn: 0 };
    this.lanes.set(name, lane);
    if (this.hasPlaceFor(lane)) this.seat(lane);
    else await this.wait(lane, signal);
    try {
      signal.throwIfAborted();
      return await work();
    } finally {
      this.running--;
      lane.running--;
      this.passOn();
    }
  }

  private hasPlaceFor({ running }: Lane): boolean {
    const { places } = this.limits;
    return this.running < places && running < Math.max(1, places - 1);
  }

  private seat(lane: Lane): void {
    this.running++;
    lane.running++;
    lane.lastTurn = ++this.turn;
  }

  private wait({ waiting }: Lane, signal: AbortSignal): Promise<void> {
    const { mostWaiting, longestWaitMs, what } = this.limits;
    if (waiting.length >= mostWaiting) throw queueFull(mostWaiting, what);
    this.sweeper ??= setTimeout(() => this.sweep(), SWEEP_MS);
    const untilMs = performance.now() + longestWaitMs;
    return new Promise((start, reject) => waiting.push({ signal, untilMs, start, reject }));
  }

  /** Gives a free place to the caller whose last turn was longest ago. */
  private passOn(): void {
    let next: Lane | undefined;
    for (const [name, lane] of this.lanes) {
      if (lane.waiting.length === 0 && lane.running === 0) this.lanes.delete(name);
      if (lane.waiting.length > 0 && this.hasPlaceFor(lane) && lane.lastTurn < (next?.lastTurn ?? Infinity))
        next = lane;
    }
    if (!next) return;
    this.seat(next);
    next.waiting.shift()?.start();
  }

  private sweep(): void {
    const { longestWaitMs, what } = this.limits;
    const nowMs = performance.now();
    let late: ServiceError | undefined;
    this.sweeper = undefined;
    for (const lane of this.lanes.values()) {
      lane.waiting = lane.waiting.filter(({ signal, untilMs, reject }) => {
        if (!signal.aborted && nowMs < untilMs) return true;
        late ??= new ServiceError(`Other ${what} held this up for ${longestWaitMs / 1000} s. Try again.`, "QUEUE_FULL");
        reject(signal.aborted ? signal.reason : late);
        return false;
      });
      if (lane.waiting.length > 0) this.sweeper ??= setTimeout(() => this.sweep(), SWEEP_MS);
    }
  }
}

export function queueFull(most: number, what: string): ServiceError {
  return new ServiceError(`The limit of ${most} queued ${what} is reached. Try again shortly.`, "QUEUE_FULL");
}
