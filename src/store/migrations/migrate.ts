import { randomUUID } from "node:crypto";
import type { Connection } from "../connection/connection.js";
import { type DatabaseLimits, readDatabaseUrl } from "../connection/database-url.js";
import { openConnection } from "../connection/open-connection.js";
import { historyProblem, pendingOf, readHistory } from "./history.js";
import { knownMigrations, type Migration, readMigrations } from "./read-migrations.js";

// The lock and the table are Prisma's own, so `prisma migrate deploy` and this runner can take turns.
const PRISMA_LOCK = 72707369;
const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id VARCHAR(36) PRIMARY KEY,
  checksum VARCHAR(64) NOT NULL,
  finished_at TIMESTAMPTZ,
  migration_name VARCHAR(255) NOT NULL,
  logs TEXT,
  rolled_back_at TIMESTAMPTZ,
  started_at TIMESTAMPTZ NOT NULL DEFAULT now(),
  applied_steps_count INTEGER NOT NULL DEFAULT 0
)`;

const RECORD = `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
  VALUES ($1, $2, $3, now(), 1)`;

export interface MigrateOptions {
  /** This version's own migrations if omitted. */
  readonly directory?: string;
  readonly limits?: Partial<DatabaseLimits>;
}

/**
 * Applies the pending migrations, all or none, and returns their names. Servers may call it at the same time. If none
 * is pending it only reads.
 */
export async function migrate(databaseUrl: string, { directory, limits }: MigrateOptions = {}): Promise<string[]> {
  const migrations = directory === undefined ? knownMigrations() : readMigrations(directory);
  const address = readDatabaseUrl(databaseUrl, limits);
  const { connection } = await openConnection(address);
  try {
    if ((await pendingIn(connection, migrations)).length === 0) return [];
    await connection.query("BEGIN");
    await connection.query("SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SET LOCAL statement_timeout = 0");
    connection.statementMs = address.limits.migrationMs;
    await connection.query(`SELECT pg_advisory_xact_lock(${PRISMA_LOCK})`);
    // While it waits for a table, every server's statements on that table wait behind it.
    await connection.query(`SET LOCAL lock_timeout = ${address.limits.statementMs}`);
    await connection.query(CREATE_HISTORY);
    const pending = await pendingIn(connection, migrations);
    for (const { name, checksum, sql } of pending) {
      await connection.query(sql);
      await connection.query(RECORD, [randomUUID(), checksum, name]);
    }
    await connection.query("COMMIT");
    return pending.map(({ name }) => name);
  } finally {
    await connection.end();
  }
}

export async function requireMigrated(databaseUrl: string, limits: Partial<DatabaseLimits>): Promise<void> {
  const { connection } = await openConnection(readDatabaseUrl(databaseUrl, limits));
  const [first] = await pendingIn(connection, knownMigrations()).finally(() => connection.end());
  if (first) throw new Error(`It lacks migration ${first.name}. Run \`tailbound migrate\`.`);
}

async function pendingIn(connection: Connection, migrations: readonly Migration[]): Promise<Migration[]> {
  const history = await readHistory(connection);
  const problem = historyProblem(history, migrations);
  if (problem) throw new Error(problem);
  return pendingOf(history, migrations);
}
