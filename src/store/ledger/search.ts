import { keyAfter, pageOf, type Page, type PageRequest } from "../page.js";
import type { Topology } from "../records.js";
import type { Snapshots } from "../snapshots/snapshots.js";
import { decisionsOf, type DecisionRecord, type LedgerEntry } from "./entry.js";
import type { DecisionFilter, EntryFilter } from "./filter.js";
import { entriesBySequence } from "./read.js";
import { countMatches } from "./search-count.js";
import { decisionQuery, entryQuery } from "./search-query.js";

export async function searchDecisions(
  snapshots: Snapshots,
  topology: Topology,
  filter: DecisionFilter,
  request: PageRequest,
): Promise<Page<DecisionRecord>> {
  const { db } = snapshots;
  const after = keyAfter(request, /^\d{1,10}\.\d{1,9}$/)
    ?.split(".")
    .map(placeIn);
  const query = decisionQuery(topology, filter, request.first + 1, after);
  const keys = await db.$queryRaw<{ sequence: number; position: number }[]>(query.page);
  const page = pageOf(
    keys,
    request,
    (key) => `${key.sequence}.${key.position}`,
    () => countMatches(snapshots, topology, "decisions", filter),
  );
  const entries = await entriesBySequence(
    db,
    topology.id,
    page.nodes.map((key) => key.sequence),
  );
  const nodes = entries.flatMap((entry, index) => (entry && decisionsOf(entry)[page.nodes[index].position]) ?? []);
  return { ...page, nodes };
}

export async function searchEntries(
  snapshots: Snapshots,
  topology: Topology,
  filter: EntryFilter,
  request: PageRequest,
): Promise<Page<LedgerEntry>> {
  const { db } = snapshots;
  const after = keyAfter(request, /^\d{1,10}$/);
  const query = entryQuery(topology, filter, request.first + 1, after === null ? undefined : placeIn(after));
  const keys = await db.$queryRaw<{ sequence: number }[]>(query.page);
  const page = pageOf(
    keys,
    request,
    (key) => String(key.sequence),
    () => countMatches(snapshots, topology, "entries", filter),
  );
  const entries = await entriesBySequence(
    db,
    topology.id,
    page.nodes.map((key) => key.sequence),
  );
  return { ...page, nodes: entries.filter((entry) => entry !== null) };
}

/** No ledger goes past Postgres's largest integer. */
function placeIn(digits: string): number {
  return Math.min(Number(digits), 2 ** 31 - 1);
}
