import { setTimeout as sleep } from "node:timers/promises";
import { PrismaPg } from "@prisma/adapter-pg";
import { translateError } from "./database-error.js";
import { type Prisma, PrismaClient } from "./generated/client.js";

/** The pool, or one transaction. Inside a transaction use only its own, or the pool can starve. */
export type Db = Prisma.TransactionClient;

const POOL_SIZE = 20;
const CONNECT_TIMEOUT_MS = 5000;
const PROBE_TIMEOUT_MS = 2000;
const STEPS_IN_A_TRANSACTION = 10;

/** A pool of connections whose failures come out as `ServiceError`s. It connects on first use, and again as needed. */
export class Database {
  readonly db: Db;
  readonly poolSize = POOL_SIZE;
  private readonly client: PrismaClient;

  /** `patienceMs` is the longest that one statement may take, or a transaction may pause between two. */
  constructor(
    url: string,
    private readonly patienceMs: number,
  ) {
    const adapter = new PrismaPg({
      connectionString: url,
      max: POOL_SIZE,
      keepAlive: true,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      query_timeout: patienceMs,
      idle_in_transaction_session_timeout: patienceMs,
      // Prisma reads times as if they were UTC, and floats come back exact only with extra digits.
      options: "-c TimeZone=UTC -c extra_float_digits=1",
    });
    this.client = new PrismaClient({ adapter }).$extends({
      query: { $allOperations: ({ args, query }) => query(args).catch(rethrow) },
    }) as unknown as PrismaClient;
    this.db = this.client;
  }

  transaction<T>(
    work: (db: Db) => Promise<T>,
    isolationLevel: Prisma.TransactionIsolationLevel = "ReadCommitted",
  ): Promise<T> {
    const timeout = STEPS_IN_A_TRANSACTION * this.patienceMs;
    return this.client.$transaction(work, { isolationLevel, maxWait: CONNECT_TIMEOUT_MS, timeout }).catch(rethrow);
  }

  async answers(): Promise<boolean> {
    const probe = this.db.$executeRaw`SELECT 1`.then(() => true).catch(() => false);
    return Promise.race([probe, sleep(PROBE_TIMEOUT_MS, false, { ref: false })]);
  }

  close(): Promise<void> {
    return this.client.$disconnect();
  }
}

function rethrow(error: unknown): never {
  throw translateError(error);
}
