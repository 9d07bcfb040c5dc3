import { Prisma } from "../generated/client.js";
import type { Topology } from "../records.js";
import type { DecisionFilter, EntryFilter } from "./filter.js";
import { lastSequence } from "./time.js";

// One table leads each search, through an index that ends in the page's order, and the others are probed row by row.
// `OFFSET 0` holds Postgres to that: left free, it merges whole indexes.

const { sql, raw, join, empty } = Prisma;
type Condition = Prisma.Sql | false;

/** The entries after one and up to another. */
export interface Stretch {
  readonly after: number;
  readonly through: number;
}

type Narrowed<Filter> = Filter & { readonly within?: Stretch };

export interface Query {
  /** Selects the keys of one page. */
  readonly page: Prisma.Sql;
  /** Selects the keys of all pages. */
  readonly matches: Prisma.Sql;
}

interface Source {
  readonly table: "ledger_entries" | "ledger_mentions" | "decisions";
  readonly conditions: readonly Condition[];
}

export function decisionQuery(
  topology: Topology,
  filter: Narrowed<DecisionFilter>,
  limit: number,
  after?: number[],
): Query {
  const { flow, link, actor } = filter;
  const conditions = [
    ...byOutcome(filter).conditions,
    flow != null && sql`flow_name = ${flow}`,
    actor != null && sql`actor = ${actor}`,
    link != null && sql`${link} = ANY (links)`,
  ];
  const span = inSpan(topology, filter);
  const matches =
    link != null && flow == null
      ? sql`SELECT sequence, position FROM ledger_mentions lead
          CROSS JOIN LATERAL (SELECT position ${probe({ table: "decisions", conditions })}) decision
          WHERE ${all([...span, ...mentioning("LINK", link).conditions])}`
      : sql`SELECT sequence, position FROM decisions WHERE ${all([...span, ...conditions])}`;
  const rest = after ? sql`AND sequence <= ${after[0]} AND (sequence < ${after[0]} OR position < ${after[1]})` : empty;
  return { matches, page: sql`${matches} ${rest} ORDER BY sequence DESC, position DESC LIMIT ${limit}` };
}

export function entryQuery(topology: Topology, filter: Narrowed<EntryFilter>, limit: number, after?: number): Query {
  const { actor, kind, oldestFirst } = filter;
  const entries: Source = {
    table: "ledger_entries",
    conditions: [actor != null && sql`actor = ${actor}`, kind != null && sql`kind = ${kind}::entry_kind`],
  };
  const sources = [mentioning("FLOW", filter.flow), mentioning("LINK", filter.link), byOutcome(filter), entries];
  const [lead = entries, ...others] = sources.filter(({ conditions }) => conditions.some(Boolean));
  const probes = others.map((source) => sql`EXISTS (SELECT ${probe(source)})`);
  const matches = sql`SELECT DISTINCT sequence FROM ${raw(lead.table)} lead
    WHERE ${all([...inSpan(topology, filter), ...lead.conditions, ...probes])}`;
  const rest = after === undefined ? empty : sql`AND sequence ${raw(oldestFirst ? ">" : "<")} ${after}`;
  return {
    matches,
    page: sql`${matches} ${rest} ORDER BY sequence ${raw(oldestFirst ? "ASC" : "DESC")} LIMIT ${limit}`,
  };
}

function mentioning(subject: "FLOW" | "LINK", name: string | null | undefined): Source {
  return {
    table: "ledger_mentions",
    conditions: [name != null && sql`subject = ${subject}::ledger_subject AND name = ${name}`],
  };
}

function byOutcome({ verdict, reason }: DecisionFilter): Source {
  return {
    table: "decisions",
    conditions: [
      verdict != null && sql`verdict = ${verdict}::verdict`,
      reason != null && sql`reason = ${reason}::reason`,
    ],
  };
}

function probe({ table, conditions }: Source): Prisma.Sql {
  return sql`FROM ${raw(table)} WHERE ${all([sql`topology_id = lead.topology_id AND sequence = lead.sequence`, ...conditions])} OFFSET 0`;
}

/** A span of time is a range of sequence numbers, which every index can serve. */
function inSpan(topology: Topology, { since, until, within }: Narrowed<DecisionFilter>): Condition[] {
  if (within)
    return [sql`topology_id = ${topology.id} AND sequence > ${within.after} AND sequence <= ${within.through}`];
  return [
    sql`topology_id = ${topology.id}`,
    topology.historic && sql`sequence <= ${topology.sequence}`,
    since != null && sql`sequence > ${lastSequence(topology.id, "<", since)}`,
    until != null && sql`sequence <= ${lastSequence(topology.id, "<", until)}`,
  ];
}

/** Selects the same span as a `Stretch`. */
export function spanQuery(topology: Topology, { since, until }: DecisionFilter): Prisma.Sql {
  const head = topology.historic ? sql`${topology.sequence}::int` : sql`sequence`;
  return sql`SELECT ${since ? lastSequence(topology.id, "<", since) : sql`0`} AS after,
    ${until ? sql`least(${head}, ${lastSequence(topology.id, "<", until)})` : head} AS through
    FROM topologies WHERE id = ${topology.id}`;
}

function all(conditions: readonly Condition[]): Prisma.Sql {
  return join(
    conditions.filter((condition) => condition !== false),
    " AND ",
  );
}
