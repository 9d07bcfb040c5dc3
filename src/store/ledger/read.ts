import { setImmediate } from "node:timers/promises";
import type { Db } from "../database.js";
import { Prisma } from "../generated/client.js";
import { lookUp } from "../lookup.js";
import type { Head } from "../records.js";
import { parseEntry } from "./entry-text.js";
import { type DecisionRecord, decisionsOf, type LedgerEntry } from "./entry.js";
import { lastSequence } from "./time.js";
import type { ChainLink } from "./verify-chain.js";

const ENTRIES_IN_A_READ = 250;
const MS_BETWEEN_PAUSES = 10;
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;
const STORED_TEXT = { text: true, hash: true } as const;

/** The entries after one sequence number and up to another. */
export interface Span {
  readonly topologyId: number;
  readonly after: number;
  readonly through: number;
}

interface Part {
  readonly where: { topologyId: number; sequence: { gt: number; lte: number } };
  readonly orderBy: { sequence: "asc" };
}

/** Reads a span a part at a time, so that neither memory nor the wait for the event loop grows with it. */
export async function* inParts<Row>(
  { topologyId, after, through }: Span,
  read: (part: Part) => Promise<Row[]>,
): AsyncGenerator<Row> {
  for (let gt = after; gt < through; gt += ENTRIES_IN_A_READ) {
    const sequence = { gt, lte: Math.min(gt + ENTRIES_IN_A_READ, through) };
    const rows = await read({ where: { topologyId, sequence }, orderBy: { sequence: "asc" } });
    // An entry for a whole network or a group is large, and so is the reader's work on it.
    let pauseAt = performance.now() + MS_BETWEEN_PAUSES;
    for (const row of rows) {
      yield row;
      if (performance.now() < pauseAt) continue;
      await setImmediate();
      pauseAt = performance.now() + MS_BETWEEN_PAUSES;
    }
  }
}

export async function* entriesIn(db: Db, span: Span): AsyncGenerator<LedgerEntry> {
  const rows = inParts(span, (part) => db.ledgerEntry.findMany({ ...part, select: STORED_TEXT }));
  for await (const row of rows) yield parseEntry(row);
}

/** The entries that made the revisions after one and up to another. It reads none of the rejections between them. */
export async function* changesIn(
  db: Db,
  topologyId: number,
  after: number,
  through: number,
): AsyncGenerator<LedgerEntry> {
  const rows = inParts({ topologyId, after, through }, ({ where: { sequence: revisions } }) =>
    db.$queryRaw<ChainLink[]>(changesQuery(topologyId, revisions.gt + 1, revisions.lte)),
  );
  for await (const row of rows) yield parseEntry(row);
}

/** Given `revision =`, Postgres may walk the ledger from its start where revisions are few. `>=` holds it to the index. */
export function changesQuery(topologyId: number, first: number, last: number): Prisma.Sql {
  return Prisma.sql`
    SELECT text, hash FROM generate_series(${first}::int, ${last}::int) wanted CROSS JOIN LATERAL (
      SELECT text, hash, revision FROM ledger_entries WHERE topology_id = ${topologyId} AND revision >= wanted
      ORDER BY revision, sequence LIMIT 1
    ) entry WHERE revision = wanted ORDER BY wanted`;
}

export function entriesBySequence(
  db: Db,
  topologyId: number,
  sequences: readonly number[],
): Promise<(LedgerEntry | null)[]> {
  return lookUp(
    sequences,
    (entry) => entry.sequence,
    (keys) => entriesWhere(db, { topologyId, sequence: { in: keys } }),
  );
}

export function entriesByKey(db: Db, topologyId: number, keys: readonly string[]): Promise<(LedgerEntry | null)[]> {
  return lookUp(
    keys,
    (entry) => entry.idempotencyKey ?? "",
    (some) => entriesWhere(db, { topologyId, idempotencyKey: { in: some } }),
  );
}

/** Whether what was once a ledger's head is still one of its entries. */
export async function ledgerHolds(
  db: Db,
  topologyId: number,
  { sequence, headHash: hash }: Pick<Head, "sequence" | "headHash">,
): Promise<boolean> {
  return (await db.ledgerEntry.count({ where: { topologyId, sequence, hash } })) > 0;
}

/** The last entry at or before a time, or the one that made a revision. */
export async function entryAt(db: Db, topologyId: number, moment: Date | number): Promise<LedgerEntry | null> {
  const query =
    moment instanceof Date
      ? Prisma.sql`SELECT text, hash FROM ledger_entries
          WHERE topology_id = ${topologyId} AND sequence = ${lastSequence(topologyId, "<=", moment)}`
      : changesQuery(topologyId, moment, moment);
  return (await db.$queryRaw<ChainLink[]>(query)).map(parseEntry).at(0) ?? null;
}

/** Decisions are read from the hashed text, so an edit of their own rows cannot change what is served. */
export function decisionsById(db: Db, ids: readonly string[]): Promise<(DecisionRecord | null)[]> {
  return lookUp(
    ids,
    (decision) => decision.id ?? "",
    async (keys) => {
      const wellFormed = keys.filter((id) => UUID.test(id));
      const rows = await db.$queryRaw<{ text: string; hash: string }[]>`
      SELECT text, hash FROM ledger_entries
      WHERE (topology_id, sequence) IN (SELECT topology_id, sequence FROM decisions WHERE id = ANY (${wellFormed}::uuid[]))`;
      return rows.map(parseEntry).flatMap(decisionsOf);
    },
  );
}

async function entriesWhere(db: Db, where: Prisma.LedgerEntryWhereInput): Promise<LedgerEntry[]> {
  return (await db.ledgerEntry.findMany({ where, select: STORED_TEXT })).map(parseEntry);
}
