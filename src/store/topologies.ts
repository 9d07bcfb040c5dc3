import type { MethodName } from "../calculus/bound.js";
import type { Db } from "./database.js";
import { Prisma, type Topology as TopologyRow } from "./generated/client.js";
import { NO_HASH } from "./ledger/hash.js";
import { databaseTime } from "./ledger/time.js";
import { lookUp } from "./lookup.js";
import { knownMigrationNames } from "./migrations/read-migrations.js";
import { byName, nameOf, type Page, pageOf, type PageRequest } from "./page.js";
import type { Topology } from "./records.js";
import { fromColumns } from "./rows/columns.js";
import { ServiceError } from "./service-error.js";

export interface TopologyFilter {
  /** Only these, as for a token that is limited to them. */
  readonly names?: readonly string[] | null;
  readonly includeRetired?: boolean | null;
}

/** After a restore an id may be another topology's, so one that is kept is good only together with its name. */
export type TopologyKey = Pick<Topology, "id" | "name">;

/** What was known of a topology is no longer in the database. */
export class HistoryLost extends ServiceError {
  constructor() {
    const cause = "The database has lost entries that this server had seen, as after a restore or a failover.";
    super(`${cause} Read the topology afresh, and ask or subscribe again.`, "UNAVAILABLE");
  }
}

export function confirmName(found: Topology, { name }: TopologyKey): Topology {
  if (found.name !== name) throw new HistoryLost();
  return found;
}

export async function topologyByKey(db: Db, key: TopologyKey): Promise<Topology> {
  return confirmName(await topologyById(db, key.id), key);
}

/** Makes a topology with an empty ledger. Its first entry must follow in the same transaction. */
export async function insertTopology(db: Db, name: string): Promise<Topology> {
  const now = await databaseTime(db);
  const data = { name, headHash: NO_HASH, methods: [], createdAt: now, lastEntryAt: now };
  return topologyOf(await db.topology.create({ data }));
}

export function topologyById(db: Db, id: number): Promise<Topology> {
  return readHead(db, id, Prisma.empty);
}

/** Keeps every other writer out until the transaction ends. Those that wait are let in by turns. */
export function lockTopology(db: Db, id: number): Promise<Topology> {
  return readHead(db, id, Prisma.sql`FOR NO KEY UPDATE`);
}

export function topologiesByName(db: Db, names: readonly string[]): Promise<(Topology | null)[]> {
  return lookUp(names, nameOf, async (keys) =>
    (await db.topology.findMany({ where: { name: { in: keys } } })).map(topologyOf),
  );
}

export async function topologyPage(db: Db, filter: TopologyFilter, request: PageRequest): Promise<Page<Topology>> {
  const where = {
    AND: [filter.names ? { name: { in: [...filter.names] } } : {}, filter.includeRetired ? {} : { retiredAt: null }],
  };
  const rows = await db.topology.findMany(byName(where, request));
  return pageOf(rows.map(topologyOf), request, nameOf, () => db.topology.count({ where }));
}

/** By rising id, the order in which several are locked. */
export async function topologyIdsUsing(db: Db, slaTargetName: string): Promise<number[]> {
  const where = { flows: { some: { slaTargetName } } };
  return (await db.topology.findMany({ where, select: { id: true }, orderBy: { id: "asc" } })).map(({ id }) => id);
}

/** All that is judged without a commit rests on this read, so it fails once a newer version has migrated. */
async function readHead(db: Db, id: number, lock: Prisma.Sql): Promise<Topology> {
  const [found] = await db.$queryRaw<object[]>`
    SELECT * FROM topologies
    WHERE id = ${id} AND require_known_migrations(${JSON.stringify(knownMigrationNames())}::jsonb) ${lock}`;
  if (!found) throw new HistoryLost();
  const { openedAt, ...row } = fromColumns<TopologyRow & { openedAt: Date }>(found);
  return topologyOf({ ...row, createdAt: openedAt });
}

function topologyOf({ methods, allowEstimates, maxLoad, ...row }: TopologyRow): Topology {
  const policy = { methods: methods as MethodName[], allowEstimates, ...(maxLoad !== null && { maxLoad }) };
  return { ...row, policy, historic: false };
}
