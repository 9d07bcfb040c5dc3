import { setTimeout as sleep } from "node:timers/promises";
import { APPLICATION_NAME } from "./connection/database-url.js";
import type { Pool } from "./connection/pool.js";
import { historyProblem, pendingOf, readHistory } from "./migrations/history.js";
import { knownMigrations } from "./migrations/read-migrations.js";

/** Why an admission would not work now. It is fit for anyone to read; `cause` is for the log. */
export interface Obstacle {
  readonly reason: string;
  readonly cause?: unknown;
}

const PROBE_MS = 2000;
/** A lock that is gone after this long is no obstacle. */
const BRIEF_LOCK_MS = 500;

/** It changes no row, but fails as a write would. */
const TRY_WRITING = "UPDATE topologies SET sequence = sequence WHERE false";
const MAY_APPEND = "SELECT has_table_privilege('ledger_entries', 'INSERT') AS allowed";
/** Other programs' transactions that hold a table which admissions write, or any row of one whose rows they lock. */
const BLOCKERS = `
  SELECT DISTINCT virtualtransaction AS id, pid
  FROM pg_locks JOIN pg_stat_activity USING (pid) JOIN pg_class ON pg_class.oid = relation
  WHERE granted AND datname = current_database() AND relnamespace = 'public'::regnamespace
    AND application_name NOT IN ('${APPLICATION_NAME}', current_setting('application_name'))
    AND (relname IN ('topologies', 'sla_targets') AND mode IN ('RowShareLock', 'RowExclusiveLock')
      OR relname IN ('topologies', 'sla_targets', 'ledger_entries', 'ledger_mentions', 'decisions', 'flows', 'flow_hops')
        AND mode IN ('ShareLock', 'ShareRowExclusiveLock', 'ExclusiveLock', 'AccessExclusiveLock'))`;

const REASONS: Record<string, string | undefined> = {
  "25006": "The database is read-only.",
  "42501": "The server's role lacks a privilege on the database.",
  "42P01": "The database lacks Tailbound's tables.",
};

export function findObstacle(pool: Pool): Promise<Obstacle | null> {
  const failed = (cause: NodeJS.ErrnoException): Obstacle => ({
    reason: REASONS[cause.code ?? ""] ?? "The database cannot be reached.",
    cause,
  });
  const late = { reason: `The database did not answer within ${PROBE_MS / 1000} s.` };
  return Promise.race([probe(pool).catch(failed), sleep(PROBE_MS, late, { ref: false })]);
}

async function probe(pool: Pool): Promise<Obstacle | null> {
  const blocker = await lastingBlocker(pool);
  if (blocker) return { reason: "Another program holds a lock that admissions need.", cause: `Its pid is ${blocker}.` };

  const [history, known] = [await readHistory(pool), knownMigrations()];
  const problem = historyProblem(history, known);
  if (problem) return { reason: problem };
  if (pendingOf(history, known).length > 0)
    return { reason: "The database lacks migrations. Run `tailbound migrate`." };

  await pool.query(TRY_WRITING);
  return (await pool.query(MAY_APPEND)).rows[0].allowed ? null : { reason: REASONS["42501"] as string };
}

async function lastingBlocker(pool: Pool): Promise<number | undefined> {
  const blockers = async (): Promise<{ id: string; pid: number }[]> => (await pool.query(BLOCKERS)).rows;
  const earlier = await blockers();
  if (earlier.length === 0) return undefined;
  await sleep(BRIEF_LOCK_MS);
  return (await blockers()).find(({ id }) => earlier.some((each) => each.id === id))?.pid;
}
