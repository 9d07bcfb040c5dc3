// Audit time is the database's, so that no server's clock can falsify it.
import type { Db } from "../database.js";
import { Prisma } from "../generated/client.js";

const { sql, raw } = Prisma;

/** How far from the database's clock the time of an entry may be when its commit begins. */
const MOST_DRIFT_MS = 2000;
/** Two servers, each within that of the database, differ by less than this. */
const LONGEST_HOLD_MS = 5000;
/** A smaller offset is left alone: reading the database's clock is no more exact than that under load. */
const LEAST_OFFSET_MS = 250;

/** What to add to this server's clock to get the database's. */
export async function clockOffsetMs(db: Db): Promise<number> {
  const sentMs = Date.now();
  const [{ ms }] = await db.$queryRaw<
    { ms: number }[]
  >`SELECT (extract(epoch FROM clock_timestamp()) * 1000)::float8 AS ms`;
  const receivedMs = Date.now();
  if (ms > sentMs - LEAST_OFFSET_MS && ms < receivedMs + LEAST_OFFSET_MS) return 0;
  return Math.round(ms - (sentMs + receivedMs) / 2);
}

export async function databaseTime(db: Db): Promise<Date> {
  const offsetMs = await clockOffsetMs(db);
  return new Date(Date.now() + offsetMs);
}

/** A little skew does not make times run backwards. An entry from a clock that was far ahead holds no later one up. */
export function timeOfNextEntry(lastEntryAt: Date, now: Date): Date {
  const aheadMs = lastEntryAt.getTime() - now.getTime();
  return aheadMs > 0 && aheadMs <= LONGEST_HOLD_MS ? lastEntryAt : now;
}

export function isAboutNow(time: Date): Prisma.Sql {
  return sql`abs(extract(epoch FROM statement_timestamp()) * 1000 - ${time.getTime()}::float8) <= ${MOST_DRIFT_MS}::float8`;
}

/**
 * Selects the highest sequence number whose time is before `time`, or at it too, or 0. Times rise from one of the
 * topology's `clock_steps` to the next, so the index of times finds it in the last such stretch that began early enough.
 */
export function lastSequence(topologyId: number, relation: "<" | "<=", time: Date): Prisma.Sql {
  const early = sql`topology_id = ${topologyId} AND recorded_at ${raw(relation)} ${time}`;
  return sql`coalesce((
    SELECT sequence FROM ledger_entries WHERE ${early} AND sequence + 0 >= (
      SELECT coalesce(max(step), 0) FROM topologies, unnest(clock_steps) step
      WHERE id = ${topologyId} AND (SELECT recorded_at ${raw(relation)} ${time} FROM ledger_entries WHERE topology_id = id AND sequence = step))
    ORDER BY recorded_at DESC, sequence DESC LIMIT 1), 0)`;
}
