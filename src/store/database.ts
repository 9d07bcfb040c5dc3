import { type DatabaseAddress, type DatabaseLimits, readDatabaseUrl } from "./connection/database-url.js";
import { Pool } from "./connection/pool.js";
import { PrismaPg } from "@prisma/adapter-pg";
import { translateError } from "./database-error.js";
import { type Prisma, PrismaClient } from "./generated/client.js";
import { findObstacle, type Obstacle } from "./readiness.js";

/** The pool, or one transaction. Inside a transaction use only its own, or the pool can starve. */
export type Db = Prisma.TransactionClient;

const STEPS_IN_A_TRANSACTION = 10;

/** A pool of connections whose failures come out as `ServiceError`s. It connects on first use, and again as needed. */
export class Database {
  readonly db: Db;
  readonly poolSize: number;
  readonly address: DatabaseAddress;
  private readonly pool: Pool;
  private readonly client: PrismaClient;
  private probe?: Promise<Obstacle | null>;

  /** `patienceMs` is the longest that a transaction may work between two statements. */
  constructor(
    url: string,
    private readonly patienceMs: number,
    limits: Partial<DatabaseLimits> = {},
  ) {
    this.address = readDatabaseUrl(url, limits);
    this.poolSize = this.address.limits.poolSize;
    this.pool = new Pool(this.address);
    const adapter = new PrismaPg(this.pool);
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
    // The pool and its connections limit the wait for a start.
    return this.client.$transaction(work, { isolationLevel, maxWait: timeout, timeout }).catch(rethrow);
  }

  /** Why an admission would not work now, if it would not. Those who ask together share one probe. */
  obstacle(): Promise<Obstacle | null> {
    return (this.probe ??= findObstacle(this.pool).finally(() => (this.probe = undefined)));
  }

  async close(): Promise<void> {
    await this.client.$disconnect();
    if (!this.pool.ending) await this.pool.end();
  }
}

function rethrow(error: unknown): never {
  throw translateError(error);
}
