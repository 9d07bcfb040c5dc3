import { setTimeout as sleep } from "node:timers/promises";
import type { SnapshotKind } from "../generated/client.js";
import type { LedgerEntry } from "../ledger/entry.js";
import { hashOf } from "../ledger/hash.js";
import { entriesIn } from "../ledger/read.js";
import { CONTENTS } from "./contents-series.js";
import { COUNTS } from "./counts-series.js";
import type { Series, Snapshot } from "./series.js";
import type { Gap, Snapshots } from "./snapshots.js";

export const SERIES: Record<SnapshotKind, Series<unknown>> = { CONTENTS, COUNTS };

/** After this many it stops at the next snapshot, so that one long ledger does not keep the others waiting. */
const ENTRIES_IN_A_TURN = 20_000;
/** It rests as long as it has worked, which leaves admissions at least half of the core that it runs on. */
const WORK_MS = 100;

/** Adds entries to a snapshot's sum, and stores the next snapshots as they fall due. */
export class SnapshotWriter<Sum> {
  private workLeft: number;

  constructor(
    private readonly snapshots: Snapshots,
    private readonly series: Series<Sum>,
    private readonly topologyId: number,
    private latest: Snapshot<Sum>,
  ) {
    this.workLeft = series.spacing(latest.sum);
  }

  /** True if it stored one. It vouches only for entries that are chained to those before. */
  async add(entry: LedgerEntry): Promise<boolean> {
    const { series, topologyId } = this;
    const { sum, headHash, sequence } = this.latest;
    if (entry.previousHash !== headHash || hashOf(entry.text) !== entry.hash)
      throw new Error(`No snapshot can be made past entry ${sequence} of topology ${topologyId}: verify its ledger.`);
    this.workLeft -= series.add(sum, entry);
    this.latest = { sequence: entry.sequence, revision: entry.revision, headHash: entry.hash, sum };
    if (this.workLeft > 0) return false;
    await this.snapshots.save(series, topologyId, this.latest);
    this.workLeft = series.spacing(sum);
    return true;
  }
}

/** Builds snapshots for one turn, and returns what is left of the gap. */
export async function fillGap(snapshots: Snapshots, gap: Gap, signal: AbortSignal): Promise<Gap | null> {
  const { topologyId, kind, from, through } = gap;
  const start = await snapshots.nearest(SERIES[kind], topologyId, from);
  const writer = new SnapshotWriter(snapshots, SERIES[kind], topologyId, start);
  let workingSince = performance.now();
  for await (const entry of entriesIn(snapshots.db, { topologyId, after: start.sequence, through })) {
    signal.throwIfAborted();
    const stored = await writer.add(entry);
    if (stored && entry.sequence - start.sequence >= ENTRIES_IN_A_TURN) return { ...gap, from: entry.sequence };
    const workedMs = performance.now() - workingSince;
    if (workedMs < WORK_MS) continue;
    await sleep(workedMs, undefined, { signal });
    workingSince = performance.now();
  }
  return null;
}
