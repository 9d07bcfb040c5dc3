import type { Db } from "../../store/database.js";
import type { Topology } from "../../store/records.js";
import { SERIES } from "../../store/snapshots/build.js";
import { SealingKey } from "../../store/snapshots/seal.js";
import { type Gap, Snapshots } from "../../store/snapshots/snapshots.js";
import { Chore } from "./chore.js";
import type { HistoryThread } from "./history-thread.js";

const FIRST_LOOK_MS = 5000;
const LOOK_AGAIN_MS = 60_000;
/** A write also sets off a look, once in so many entries. */
const ENTRIES_BETWEEN_LOOKS = 250;

/** Has the history thread build the snapshots that are missing, one gap at a time and never on a request's way. */
export class SnapshotKeeper {
  private readonly key: () => Promise<SealingKey>;
  private readonly chore: Chore;
  /** At most one for each topology and kind, in the order of their turns. */
  private readonly gaps = new Map<string, Gap>();
  private readonly failedAt = new Map<string, number>();

  constructor(
    private readonly db: Db,
    secret: string,
    private readonly thread: HistoryThread,
    private readonly closed: AbortSignal,
    private readonly onError: (error: unknown) => void,
  ) {
    this.key = SealingKey.lazily(secret);
    this.chore = new Chore(() => this.takeTurns(), { firstMs: FIRST_LOOK_MS, everyMs: LOOK_AGAIN_MS, closed, onError });
  }

  /** The snapshots as one reader sees them. The gaps that it meets are filled. */
  on(db: Db): Snapshots {
    return new Snapshots(db, this.key, (gap) => {
      if (this.gaps.has(keyOf(gap)) || !this.want(gap)) return;
      this.chore.wake();
    });
  }

  written(sequence: number): void {
    if (sequence % ENTRIES_BETWEEN_LOOKS === 0) this.chore.wake();
  }

  /** Deletes a topology's snapshots, and returns how many. New ones follow in the background. */
  async rebuild({ id: topologyId, sequence: through }: Topology): Promise<number> {
    const deleted = await this.on(this.db).deleteAll(topologyId);
    for (const { kind } of Object.values(SERIES)) {
      const gap = { topologyId, kind, from: 0, through };
      this.failedAt.delete(keyOf(gap));
      this.want(gap);
    }
    this.chore.wake();
    return deleted;
  }

  /** False if the ledger failed a moment ago, as a broken one would again and again. */
  private want(gap: Gap): boolean {
    if (performance.now() - (this.failedAt.get(keyOf(gap)) ?? -Infinity) < LOOK_AGAIN_MS) return false;
    this.gaps.set(keyOf(gap), gap);
    return true;
  }

  /** Gives each gap one turn. */
  private async takeTurns(): Promise<void> {
    for (const series of Object.values(SERIES))
      for (const gap of await this.on(this.db).gapsAtHeads(series)) if (!this.gaps.has(keyOf(gap))) this.want(gap);
    for (const key of [...this.gaps.keys()]) {
      const gap = this.gaps.get(key);
      const rest = gap && (await this.fill(gap));
      // A rebuild may have taken its place meanwhile.
      if (this.gaps.get(key) !== gap) continue;
      if (rest) this.gaps.set(key, rest);
      else this.gaps.delete(key);
    }
    if (this.gaps.size > 0) this.chore.wake();
  }

  private async fill(gap: Gap): Promise<Gap | null> {
    try {
      return await this.thread.run("fillGap", gap, this.closed);
    } catch (error) {
      this.failedAt.set(keyOf(gap), performance.now());
      if (!this.closed.aborted) this.onError(error);
      return null;
    }
  }
}

function keyOf({ topologyId, kind }: Gap): string {
  return `${topologyId} ${kind}`;
}
