import { LRUCache } from "lru-cache";
import type { Contents } from "../store/contents.js";
import { ledgerHolds } from "../store/ledger/read.js";
import type { Topology } from "../store/records.js";
import type { Place } from "../store/snapshots/series.js";
import { contentsAt } from "../store/snapshots/sums-at.js";
import { HistoryLost } from "../store/topologies.js";
import type { SnapshotKeeper } from "./history/snapshot-keeper.js";
import type { HeavyRead } from "./read-gate.js";
import type { StateInput, StateOutput, StateTask } from "./worker/tasks.js";
import { CopyLost, type ThreadPool } from "./worker/thread-pool.js";

const MOMENTS_KEPT = 8;

type Moment = Place & Pick<Topology, "id">;

/** Topologies as they once were, rebuilt from snapshots and ledgers. The last few are kept, since a reader pages through them. */
export class PastTopologies {
  private readonly byHeadHash = new LRUCache<string, Contents>({ max: MOMENTS_KEPT });

  constructor(
    private readonly snapshots: SnapshotKeeper,
    private readonly pool: ThreadPool,
  ) {}

  async contents(moment: Moment, { database: { db }, signal }: HeavyRead): Promise<Contents> {
    const { id: topologyId, headHash: hash } = moment;
    const known = this.byHeadHash.get(hash);
    if (known) return known;
    const contents = await contentsAt(this.snapshots.on(db), topologyId, moment, signal);
    if (!(await ledgerHolds(db, topologyId, moment))) throw new HistoryLost();
    this.byHeadHash.set(hash, contents);
    return contents;
  }

  async run<Task extends StateTask>(
    topology: Topology,
    task: Task,
    input: StateInput<Task>,
    read: HeavyRead,
  ): Promise<StateOutput<Task>> {
    const sync = { slot: `past ${topology.id}`, copyId: topology.headHash };
    try {
      return await this.pool.runOnCopy(sync, task, input, read.signal);
    } catch (error) {
      if (!(error instanceof CopyLost)) throw error;
      return this.pool.runOnCopy({ ...sync, contents: await this.contents(topology, read) }, task, input, read.signal);
    }
  }
}
