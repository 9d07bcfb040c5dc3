import { InputError, invalid, quote } from "../network/input-error.js";
import { ServiceError } from "./service-error.js";

/** Connection faults, deadlocks, exhausted resources, shutdowns, timeouts, and a primary that became a standby. */
const PASSING_SQL_STATE = /^(08|40|53|57|58|25P03|25006|55P03)/;
/** Prisma's codes for a database that is out of reach, a full pool and a lost transaction; then the system's. */
const PASSING_CODE = /^(P1001|P1002|P1008|P1017|P2024|P2028|P2034|P2037|E[A-Z_]{3,})$/;
const PASSING_KIND = /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections)$/;
/** The driver gives these no code. */
const PASSING_MESSAGE =
  /Connection terminated|not queryable|timeout exceeded when trying to connect|timeout expired|after calling end/;
const UNIQUE_VIOLATION = "23505";
/** Raised by `require_known_migrations`. */
const OUTDATED_SERVER = "57T01";

interface DriverError {
  readonly code?: string;
  readonly message?: string;
  readonly meta?: { readonly driverAdapterError?: DriverError };
  readonly cause?: { readonly kind?: string; readonly originalCode?: string };
}

/** A statement was given up at its time limit. It may have taken effect. */
export class NoAnswer extends Error {
  constructor(limitMs: number) {
    super(`The database gave no answer within ${limitMs / 1000} s.`);
  }
}

/** Whether an error came only after a wait for the database that lasted as long as it may. */
export function isTimeOut(error: unknown): boolean {
  const cause = error instanceof ServiceError ? error.cause : null;
  return cause instanceof Error && (cause instanceof NoAnswer || /timeout/.test(cause.message));
}

/** Turns a fault that will pass into a retryable error. Any other is returned as it is. */
export function translateError(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof ServiceError || error instanceof InputError) return error;
  if (sqlStateOf(error) === OUTDATED_SERVER) {
    const message =
      "A newer version of Tailbound has migrated the database. Nothing was changed: ask an upgraded server.";
    return new ServiceError(message, "UNAVAILABLE", { cause: error });
  }
  const passing =
    error instanceof NoAnswer ||
    PASSING_SQL_STATE.test(sqlStateOf(error)) ||
    PASSING_CODE.test((error as DriverError).code ?? "") ||
    PASSING_KIND.test(driverCauseOf(error)?.kind ?? "") ||
    PASSING_MESSAGE.test(error.message);
  if (!passing) return error;
  const advice = "A change may or may not have been made: send it again, with its idempotency key if it had one.";
  return new ServiceError(`The database is unavailable. ${advice}`, "UNAVAILABLE", { cause: error });
}

/** Leaves it to the database to find that a name is taken, which no race can get past. */
export async function unlessNameTaken<T>(noun: string, name: string, insertion: Promise<T>): Promise<T> {
  try {
    return await insertion;
  } catch (error) {
    if (sqlStateOf(error) !== UNIQUE_VIOLATION) throw error;
    throw invalid(["name"], `is ${quote(name)}, but ${noun} of that name already exists`, "ALREADY_EXISTS");
  }
}

/** Whether Postgres refused a statement for the values in it, so that nothing was committed. */
export function isRefusalOfData(error: unknown): boolean {
  return /^(22|23|54)/.test(sqlStateOf(error));
}

function sqlStateOf(error: unknown): string {
  return driverCauseOf(error)?.originalCode ?? (error as DriverError | null)?.code ?? "";
}

function driverCauseOf(error: unknown): DriverError["cause"] {
  const outer = error as DriverError | null;
  return (outer?.meta?.driverAdapterError ?? outer)?.cause;
}
