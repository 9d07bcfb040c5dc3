// Checks of what is served beside a ledger's entries. Each is one statement, so it sees one moment though commits go on,
// and none grows with the ledger. They trust the columns of entries and flows, which `verify-stored.ts` holds to the text.
import { quote } from "../../network/input-error.js";
import type { Db } from "../database.js";
import { Prisma } from "../generated/client.js";
import { SLA_COLUMNS } from "../sla-targets.js";

const { sql, raw } = Prisma;
const TABLES_OF_ENTRIES = ["ledger_entries", "decisions", "ledger_mentions"];

/** The first thing that is wrong, as a sentence. */
export async function problemBesideEntries(db: Db, topologyId: number): Promise<string | null> {
  for (const check of [strayRow, headProblem, slaTargetProblem]) {
    const problem = await check(db, topologyId);
    if (problem) return problem;
  }
  return null;
}

async function strayRow(db: Db, topologyId: number): Promise<string | null> {
  for (const table of TABLES_OF_ENTRIES) {
    const rows = sql`FROM ${raw(table)} WHERE topology_id = ${topologyId}`;
    const [{ first, last, head }] = await db.$queryRaw<{ first: number | null; last: number | null; head: number }[]>`
      SELECT (SELECT min(sequence) ${rows}) AS first, (SELECT max(sequence) ${rows}) AS last,
        (SELECT sequence FROM topologies WHERE id = ${topologyId}) AS head`;
    if (first !== null && first < 1) return `\`${table}\` has a row for entry ${first}, before the first.`;
    if (last !== null && last > head) return `\`${table}\` has a row for entry ${last}, past the head at ${head}.`;
  }
  return null;
}

async function headProblem(db: Db, topologyId: number): Promise<string | null> {
  const entry = (column: string, sequence: string): Prisma.Sql =>
    raw(`(SELECT ${column} FROM ledger_entries WHERE topology_id = head.id AND sequence = ${sequence})`);
  const [row] = await db.$queryRaw<{ column: string | null }[]>`
    SELECT CASE
      WHEN head_hash IS DISTINCT FROM ${entry("hash", "head.sequence")} THEN 'head'
      WHEN revision IS DISTINCT FROM ${entry("revision", "head.sequence")} THEN 'revision'
      WHEN last_entry_at IS DISTINCT FROM ${entry("recorded_at", "head.sequence")} THEN 'time of its last entry'
      WHEN opened_at > ${entry("recorded_at", "1")} THEN 'time of creation'
      WHEN retired_at IS DISTINCT FROM (
        SELECT max(recorded_at) FILTER (WHERE changed) FROM (
          SELECT * FROM ledger_entries WHERE topology_id = head.id AND kind = 'TOPOLOGY_RETIRE' OFFSET 0) retirement
      ) THEN 'time of retirement'
      WHEN EXISTS (
        SELECT FROM unnest(clock_steps) step
        WHERE (${entry("recorded_at", "step")} < ${entry("recorded_at", "step - 1")}) IS NOT TRUE
      ) THEN 'list of clock steps'
    END AS "column" FROM topologies head WHERE id = ${topologyId}`;
  return row?.column ? `The topology's stored ${row.column} is not what its ledger says.` : null;
}

async function slaTargetProblem(db: Db, topologyId: number): Promise<string | null> {
  const [row] = await db.$queryRaw<{ name: string; fault: string }[]>`
    SELECT * FROM (
      SELECT target.name, CASE
        WHEN EXISTS (
          SELECT ${SLA_COLUMNS} FROM flows WHERE sla_target_name = target.name AND topology_id = ${topologyId}
          EXCEPT SELECT ${SLA_COLUMNS} FROM sla_targets WHERE name = target.name
        ) THEN 'is not the SLA that the ledger gave its flows'
        WHEN (retired_at IS NOT NULL) <> EXISTS (
          SELECT FROM ledger_entries WHERE topology_id = ${topologyId} AND kind = 'SLA_TARGET_RETIRE'
            AND CASE kind WHEN 'SLA_TARGET_RETIRE' THEN text::json #>> '{request,name}' END = target.name
        ) THEN 'and the ledger disagree on whether it is retired'
        WHEN (
          SELECT (count(*), coalesce(min(revision), 1), coalesce(max(revision), 0)) <> (target.revision - 1, 1, target.revision - 1)
          FROM past_sla_targets WHERE name = target.name
        ) THEN 'has past revisions that do not lead up to its present one'
      END AS fault
      FROM sla_targets target
      WHERE EXISTS (SELECT FROM flows WHERE sla_target_name = target.name AND topology_id = ${topologyId})
    ) checked WHERE fault IS NOT NULL ORDER BY name LIMIT 1`;
  return row ? `The stored SLA target ${quote(row.name)} ${row.fault}.` : null;
}
