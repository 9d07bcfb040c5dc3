import type { Topology } from "../records.js";
import { type Counted, countMatching, COUNTS } from "../snapshots/counts-series.js";
import type { Snapshots } from "../snapshots/snapshots.js";
import type { EntryFilter } from "./filter.js";
import { spanQuery, type Stretch } from "./search-query.js";

/** Reading this many entries' rows costs about as much as asking a snapshot. */
const SHORT_STRETCH = 2000;

/** How many match up to a snapshot's entry. */
interface Tally {
  readonly sequence: number;
  readonly count: number;
}

/**
 * The stretches of a ledger in which a page must be sought, in the page's order and from its cursor's entry on. No index
 * serves a combination of filters, so snapshots of counts are bisected to pass over the stretches without a match.
 * Where one index serves, there is only `undefined`, for the whole ledger.
 */
export async function* stretchesToSearch(
  snapshots: Snapshots,
  topology: Topology,
  counted: Counted,
  filter: EntryFilter,
  cursor?: number,
): AsyncGenerator<Stretch | undefined> {
  const { flow, link, actor, kind, verdict, reason, oldestFirst } = filter;
  if (flow != null || [link, actor, kind, verdict, reason].filter((given) => given != null).length < 2) return yield;

  let [{ after, through }] = await snapshots.db.$queryRaw<Stretch[]>(spanQuery(topology, filter));
  if (oldestFirst) after = Math.max(after, cursor ?? 0);
  else through = Math.min(through, cursor ?? through);
  if (through - after <= SHORT_STRETCH) return yield { after, through };
  // Most pages are filled here.
  yield oldestFirst ? { after, through: after + SHORT_STRETCH } : { after: through - SHORT_STRETCH, through };
  if (oldestFirst) after += SHORT_STRETCH;
  else through -= SHORT_STRETCH;

  const tallyAt = async (sequence: number): Promise<Tally> => {
    const snapshot = await snapshots.nearest(COUNTS, topology.id, sequence);
    return { sequence: snapshot.sequence, count: countMatching(snapshot.sum, counted, filter) };
  };
  async function* between(low: Tally, high: Tally): AsyncGenerator<Stretch> {
    if (low.count === high.count) return;
    const middle = await tallyAt(Math.floor((low.sequence + high.sequence) / 2));
    if (middle.sequence <= low.sequence) return yield { after: Math.max(after, low.sequence), through: high.sequence };
    const halves = [between(low, middle), between(middle, high)];
    for (const half of oldestFirst ? halves : halves.reverse()) yield* half;
  }
  const [first, last] = [await tallyAt(after), await tallyAt(through)];
  const parts = [between(first, last), [{ after: Math.max(after, last.sequence), through }]];
  for (const part of oldestFirst ? parts : parts.reverse()) yield* part;
}
