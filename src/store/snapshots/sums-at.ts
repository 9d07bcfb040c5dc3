import type { Contents } from "../contents.js";
import type { LedgerEntry } from "../ledger/entry.js";
import { changesIn, entriesIn } from "../ledger/read.js";
import { CONTENTS } from "./contents-series.js";
import { type Counts, COUNTS } from "./counts-series.js";
import type { Place, Series } from "./series.js";
import type { Snapshots } from "./snapshots.js";

/** A topology as it stood at a place in its ledger: the nearest snapshot, and the changes since. */
export async function contentsAt(
  snapshots: Snapshots,
  topologyId: number,
  place: Place,
  signal: AbortSignal,
): Promise<Contents> {
  const { sum, revision } = await snapshots.startFor(CONTENTS, topologyId, place);
  return addAll(CONTENTS, sum, changesIn(snapshots.db, topologyId, revision, place.revision), signal);
}

export async function countsAt(
  snapshots: Snapshots,
  topologyId: number,
  through: number,
  signal: AbortSignal,
): Promise<Counts> {
  const { sum, sequence: after } = await snapshots.nearest(COUNTS, topologyId, through);
  return addAll(COUNTS, sum, entriesIn(snapshots.db, { topologyId, after, through }), signal);
}

async function addAll<Sum>(
  series: Series<Sum>,
  sum: Sum,
  entries: AsyncIterable<LedgerEntry>,
  signal: AbortSignal,
): Promise<Sum> {
  for await (const entry of entries) {
    signal.throwIfAborted();
    series.add(sum, entry);
  }
  return sum;
}
