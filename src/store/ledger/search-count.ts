import type { Topology } from "../records.js";
import { type Counted, countMatching, COUNTS } from "../snapshots/counts-series.js";
import type { Snapshots } from "../snapshots/snapshots.js";
import type { EntryFilter } from "./filter.js";
import { decisionQuery, entryQuery, spanQuery, type Stretch } from "./search-query.js";

/** How many match, from the snapshots of counts at the two ends of the filter's span and the rows since each. */
export async function countMatches(
  snapshots: Snapshots,
  topology: Topology,
  counted: Counted,
  filter: EntryFilter,
): Promise<number> {
  const { db } = snapshots;
  const [{ after, through }] = await db.$queryRaw<Stretch[]>(spanQuery(topology, filter));
  const rowsBetween = async (gt: number, lte: number): Promise<number> => {
    const narrowed = { ...filter, within: { after: gt, through: lte } };
    const { matches } = (counted === "decisions" ? decisionQuery : entryQuery)(topology, narrowed, 0);
    return (await db.$queryRaw<{ count: number }[]>`SELECT count(*)::int FROM (${matches}) found`)[0].count;
  };
  // Snapshots do not count by flow, since flows come and go without end.
  if (filter.flow != null || through - after < COUNTS.spacing(COUNTS.empty())) return rowsBetween(after, through);

  const end = await snapshots.startFor(COUNTS, topology.id, { sequence: through });
  if (end.sequence <= after) return rowsBetween(after, through);
  const start = await snapshots.startFor(COUNTS, topology.id, { sequence: after });
  const upToEnd = countMatching(end.sum, counted, filter) + (await rowsBetween(end.sequence, through));
  return upToEnd - countMatching(start.sum, counted, filter) - (await rowsBetween(start.sequence, after));
}
