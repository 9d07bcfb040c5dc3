import type { Contents } from "../contents.js";
import type { Db } from "../database.js";
import type { Topology } from "../records.js";
import { SnapshotCheck } from "../snapshots/check.js";
import { CONTENTS } from "../snapshots/contents-series.js";
import { type Counts, COUNTS } from "../snapshots/counts-series.js";
import type { Place } from "../snapshots/series.js";
import type { Snapshots } from "../snapshots/snapshots.js";
import { contentsAt, countsAt } from "../snapshots/sums-at.js";
import type { LedgerEntry } from "./entry.js";
import type { Span } from "./read.js";
import { bareHash } from "./verify-chain.js";

const ENTRIES_SEARCHED_AT_ONCE = 20_000;
const ENTRIES_BETWEEN_REPORTS = 250;

export interface KeptHashes {
  readonly knownHash?: string | null;
  readonly afterHash?: string | null;
}

export interface VerificationProgress {
  /** The entries that have been passed, and how many there are in all. */
  readonly entryCount: number;
  readonly totalCount: number;
  /** The hash to go on from, as long as no fault has been met. */
  readonly headHash?: string;
}

export interface VerificationOptions extends KeptHashes {
  readonly snapshots: Snapshots;
  readonly signal: AbortSignal;
  readonly onProgress: (progress: VerificationProgress) => void;
}

/** A verification's way through a ledger: where it starts, what the entries add up to, and the snapshots that it passes. */
export class VerificationRun {
  readonly snapshotCheck: SnapshotCheck;

  private constructor(
    readonly span: Span,
    readonly contents: Contents,
    private readonly counts: Counts,
    private readonly options: VerificationOptions,
  ) {
    this.snapshotCheck = new SnapshotCheck(options.snapshots, span.topologyId, { CONTENTS: contents, COUNTS: counts });
  }

  /** From a kept hash, the span begins with that hash's entry, which the sums already include. */
  static async start(topology: Topology, options: VerificationOptions): Promise<VerificationRun> {
    const { snapshots, signal } = options;
    const { id: topologyId, sequence: through } = topology;
    const afterHash = bareHash(options.afterHash);
    const kept = afterHash === undefined ? null : await placeOf(snapshots.db, topology, afterHash, signal);
    if (!kept) {
      const nothingToRead = afterHash !== undefined;
      const span = { topologyId, after: nothingToRead ? through : 0, through };
      return new VerificationRun(span, CONTENTS.empty(), COUNTS.empty(), options);
    }
    const contents = await contentsAt(snapshots, topologyId, kept, signal);
    const counts = await countsAt(snapshots, topologyId, kept.sequence, signal);
    return new VerificationRun({ topologyId, after: kept.sequence - 1, through }, contents, counts, options);
  }

  add(entry: LedgerEntry): void {
    CONTENTS.add(this.contents, entry);
    COUNTS.add(this.counts, entry);
  }

  /** Hands the rows on. One that is followed by a call for the next has been found sound, and added. */
  async *watch<Row extends { sequence: number; revision: number; hash: string }>(
    rows: AsyncIterable<Row>,
  ): AsyncGenerator<Row> {
    const { signal, onProgress } = this.options;
    for await (const row of rows) {
      signal.throwIfAborted();
      yield row;
      const { sequence, revision, hash: headHash } = row;
      await this.snapshotCheck.passed({ sequence, revision, headHash });
      if (sequence % ENTRIES_BETWEEN_REPORTS === 0 || sequence === this.span.through)
        onProgress({
          entryCount: sequence,
          totalCount: this.span.through,
          ...(this.snapshotCheck.isSound && { headHash }),
        });
    }
  }
}

/** It looks back from the head, so it reads no more than is then verified. An index of hashes would slow every write. */
async function placeOf(db: Db, topology: Topology, hash: string, signal: AbortSignal): Promise<Place | null> {
  for (let lte = topology.sequence; lte > 0; lte -= ENTRIES_SEARCHED_AT_ONCE) {
    signal.throwIfAborted();
    const where = { topologyId: topology.id, sequence: { gt: lte - ENTRIES_SEARCHED_AT_ONCE, lte }, hash };
    const [row] = await db.ledgerEntry.findMany({ where, select: { sequence: true, revision: true } });
    if (row) return { ...row, headHash: hash };
  }
  return null;
}
