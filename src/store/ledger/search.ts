import { keyAfter, type Page, pageOf, type PageRequest } from "../page.js";
import type { Topology } from "../records.js";
import type { Snapshots } from "../snapshots/snapshots.js";
import { type DecisionRecord, decisionsOf, type LedgerEntry } from "./entry.js";
import type { DecisionFilter, EntryFilter } from "./filter.js";
import { entriesBySequence } from "./read.js";
import { countMatches } from "./search-count.js";
import { decisionQuery, entryQuery } from "./search-query.js";
import { stretchesToSearch } from "./search-stretches.js";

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
  const keys: { sequence: number; position: number }[] = [];
  for await (const within of stretchesToSearch(snapshots, topology, "decisions", filter, after?.[0])) {
    const query = decisionQuery(topology, { ...filter, within }, request.first + 1 - keys.length, after);
    if (keys.push(...(await db.$queryRaw<typeof keys>(query.page))) > request.first) break;
  }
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
  const cursor = after === null ? undefined : placeIn(after);
  const keys: { sequence: number }[] = [];
  for await (const within of stretchesToSearch(snapshots, topology, "entries", filter, cursor)) {
    const query = entryQuery(topology, { ...filter, within }, request.first + 1 - keys.length, cursor);
    if (keys.push(...(await db.$queryRaw<typeof keys>(query.page))) > request.first) break;
  }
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
