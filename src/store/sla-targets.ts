import type { Sla } from "../network/sla.js";
import type { Db } from "./database.js";
import { type PastSlaTarget, Prisma, type SlaTarget as SlaTargetRow } from "./generated/client.js";
import { lookUp } from "./lookup.js";
import { byName, keyAfter, nameOf, type Page, pageOf, type PageRequest } from "./page.js";
import type { SlaTarget, SlaTargetRevision } from "./records.js";
import { fromColumns, toColumns } from "./rows/columns.js";
import { slaOf } from "./rows/flow-row.js";

export const SLA_COLUMNS = Prisma.raw(
  "max_delay_seconds, violation_probability, guarantee, horizon_seconds, max_mean_delay_seconds, max_jitter_seconds",
);

export async function insertSlaTarget(db: Db, name: string, sla: Sla, actor: string): Promise<SlaTarget> {
  return fromRaw(
    await db.$queryRaw`
    INSERT INTO sla_targets (name, revised_by, ${SLA_COLUMNS}) SELECT ${name}, ${actor}, * FROM (${exactly(sla)}) sla RETURNING *`,
  )[0];
}

export async function reviseSlaTarget(db: Db, name: string, sla: Sla, actor: string): Promise<SlaTarget> {
  return fromRaw(
    await db.$queryRaw`
    UPDATE sla_targets SET ${nextRevision(actor)}, (${SLA_COLUMNS}) = (${exactly(sla)}) WHERE name = ${name} RETURNING *`,
  )[0];
}

export async function retireSlaTarget(db: Db, name: string, actor: string): Promise<SlaTarget> {
  return fromRaw(
    await db.$queryRaw`
    UPDATE sla_targets SET ${nextRevision(actor)}, retired_at = statement_timestamp() WHERE name = ${name} RETURNING *`,
  )[0];
}

/** Waits for any edit under way. In a transaction, it then keeps the targets as they are until that ends. */
export async function holdSlaTargets(db: Db, names: readonly string[]): Promise<SlaTarget[]> {
  const targets = await lookUp(names, nameOf, async (keys) =>
    fromRaw(await db.$queryRaw<object[]>`SELECT * FROM sla_targets WHERE name = ANY (${keys}) FOR SHARE`),
  );
  return targets.filter((target) => target !== null);
}

/** Keeps out other edits, and every commit of a flow that asks for the target, until the transaction ends. */
export async function lockSlaTarget(db: Db, name: string): Promise<SlaTarget | undefined> {
  return fromRaw(await db.$queryRaw<object[]>`SELECT * FROM sla_targets WHERE name = ${name} FOR NO KEY UPDATE`).at(0);
}

export function slaTargetsByName(db: Db, names: readonly string[]): Promise<(SlaTarget | null)[]> {
  return lookUp(names, nameOf, async (keys) =>
    (await db.slaTarget.findMany({ where: { name: { in: keys } } })).map(slaTargetOf),
  );
}

/** Leaves out the names that no target has. */
export async function existingSlaTargets(db: Db, names: readonly string[]): Promise<SlaTarget[]> {
  return (await slaTargetsByName(db, names)).filter((target) => target !== null);
}

export async function slaTargetPage(db: Db, includeRetired: boolean, request: PageRequest): Promise<Page<SlaTarget>> {
  const where = includeRetired ? {} : { retiredAt: null };
  const rows = await db.slaTarget.findMany(byName(where, request));
  return pageOf(rows.map(slaTargetOf), request, nameOf, () => db.slaTarget.count({ where }));
}

/** The newest first, starting with the target as given. */
export async function revisionPage(db: Db, target: SlaTarget, request: PageRequest): Promise<Page<SlaTargetRevision>> {
  const after = keyAfter(request, /^\d{1,9}$/);
  const past = await db.pastSlaTarget.findMany({
    where: { name: target.name, revision: { lt: after === null ? target.revision : Number(after) } },
    orderBy: { revision: "desc" },
    take: request.first + 1,
  });
  return pageOf(
    [...(after === null ? [target] : []), ...past.map(revisionOf)],
    request,
    ({ revision }) => String(revision),
    async () => target.revision,
  );
}

function nextRevision(actor: string): Prisma.Sql {
  return Prisma.sql`revision = revision + 1, revised_by = ${actor}, revised_at = statement_timestamp()`;
}

/** Prisma's models would round a float to 16 digits on its way in. */
function exactly(sla: Sla): Prisma.Sql {
  return Prisma.sql`SELECT ${SLA_COLUMNS} FROM json_populate_record(NULL::sla_targets, ${JSON.stringify(toColumns(sla))}::json)`;
}

function fromRaw(rows: readonly object[]): SlaTarget[] {
  return rows.map((row) => slaTargetOf(fromColumns<SlaTargetRow>(row)));
}

function slaTargetOf(row: SlaTargetRow): SlaTarget {
  return { ...revisionOf(row), name: row.name, createdAt: row.createdAt, retiredAt: row.retiredAt };
}

function revisionOf(row: PastSlaTarget): SlaTargetRevision {
  return { revision: row.revision, sla: slaOf(row), revisedBy: row.revisedBy, revisedAt: row.revisedAt };
}
