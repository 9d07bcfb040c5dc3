import type { Database } from "../store/database.js";
import { ServiceError } from "../store/service-error.js";
import type { ControlLimits } from "./options.js";
import { type Caller, Turns } from "./turns.js";

/** Some queries' worth: one may ask for 10,000 pages. */
const MOST_STATEMENTS_WAITING = 50_000;
const LONGEST_WAIT_FOR_A_CONNECTION_MS = 20_000;

/** What a heavy read works with. Once `signal` aborts, `database` sends no further statement. */
export interface HeavyRead {
  readonly signal: AbortSignal;
  readonly database: Database;
}

export class ReadTimedOut extends ServiceError {
  constructor(deadlineMs: number) {
    super(`The read, with its wait for a turn, ran past the limit of ${deadlineMs / 1000} s.`, "DEADLINE_EXCEEDED");
  }
}

/** Keeps readers to half of the connections and to a few heavy reads at once, so that admissions wait for neither. */
export class ReadGate {
  private readonly connections: Turns;
  private readonly heavyReads: Turns;

  constructor(
    private readonly database: Database,
    private readonly limits: ControlLimits,
  ) {
    this.connections = new Turns({
      places: Math.ceil(database.poolSize / 2),
      mostWaiting: MOST_STATEMENTS_WAITING,
      longestWaitMs: LONGEST_WAIT_FOR_A_CONNECTION_MS,
      what: "reads of the database",
    });
    this.heavyReads = this.turns(limits.maxWorkers, "heavy reads");
  }

  turns(places: number, what: string): Turns {
    const { maxQueuedRequests: mostWaiting, readDeadlineMs: longestWaitMs } = this.limits;
    return new Turns({ places, mostWaiting, longestWaitMs, what });
  }

  /** The database, where each statement and each whole transaction waits for the caller's turn. */
  databaseFor(caller: Caller): Database {
    const { database } = this;
    const inTurn: InTurn = (work) => this.connections.run(caller, work);
    const transaction: Database["transaction"] = (...given) => inTurn(() => database.transaction(...given));
    return Object.assign(Object.create(database) as Database, { db: withCalls(database.db, inTurn), transaction });
  }

  /**
   * Runs work that grows with a network or a ledger. It must end soon after its signal aborts, as it does when the caller
   * leaves or the deadline passes, and must not start another heavy read.
   */
  async heavy<Value>({ name, signal: left }: Caller, work: (read: HeavyRead) => Promise<Value>): Promise<Value> {
    left.throwIfAborted();
    const { readDeadlineMs } = this.limits;
    const ending = new AbortController();
    const caller = { name, signal: ending.signal };
    const leave = (): void => ending.abort(left.reason);
    const deadline = setTimeout(() => ending.abort(new ReadTimedOut(readDeadlineMs)), readDeadlineMs);
    left.addEventListener("abort", leave);
    try {
      return await this.heavyReads.run(caller, () => work({ ...caller, database: this.databaseFor(caller) }));
    } finally {
      clearTimeout(deadline);
      left.removeEventListener("abort", leave);
    }
  }
}

type InTurn = <Value>(work: () => PromiseLike<Value>) => Promise<Value>;

/** Prisma's client, with every call of its own or of a model's made through `inTurn`. */
function withCalls<Client extends object>(client: Client, inTurn: InTurn): Client {
  return new Proxy({} as Client, {
    get(_, key) {
      const member: unknown = Reflect.get(client, key);
      if (typeof member === "function") return (...given: unknown[]) => inTurn(() => member.apply(client, given));
      return typeof member === "object" && member !== null ? withCalls(member, inTurn) : member;
    },
  });
}
