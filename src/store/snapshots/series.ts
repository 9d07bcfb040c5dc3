import type { SnapshotKind } from "../generated/client.js";
import type { LedgerEntry } from "../ledger/entry.js";
import type { Head } from "../records.js";

const ITEMS_IN_A_PIECE = 500;

/** An entry's place in a ledger. Its hash tells it from the same place in another history, as after a restore. */
export type Place = Pick<Head, "sequence" | "revision" | "headHash">;

/** Something that the entries of a ledger add up to, and of which snapshots are kept. */
export interface Series<Sum> {
  readonly kind: SnapshotKind;
  /** What the distance between snapshots is measured in. Rejections do not advance the revision. */
  readonly measure: "sequence" | "revision";
  empty(): Sum;
  /** Returns the work that the entry makes for a reader, which is at least 1 if it advances the measure. */
  add(sum: Sum, entry: LedgerEntry): number;
  /** The work after which the next snapshot is due. It grows with the sum, so the bytes for each entry do not. */
  spacing(sum: Sum): number;
  /** The sum in pieces that JSON can hold, each small enough to read without holding up other requests. */
  pieces(sum: Sum): Iterable<unknown>;
  addPiece(sum: Sum, piece: unknown): void;
  /** Names a part in which two sums differ. */
  difference(one: Sum, other: Sum): Promise<string | null>;
}

export interface Snapshot<Sum> extends Place {
  readonly sum: Sum;
}

/** Where the snapshot after this one is due at the latest, in the series' measure. */
export function dueAfter<Sum>(series: Series<Sum>, snapshot: Snapshot<Sum>): number {
  return snapshot[series.measure] + series.spacing(snapshot.sum);
}

export function* inPieces<Item>(items: Iterable<Item>): Generator<Item[]> {
  const all = [...items];
  for (let start = 0; start < all.length; start += ITEMS_IN_A_PIECE) yield all.slice(start, start + ITEMS_IN_A_PIECE);
}
