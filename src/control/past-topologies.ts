import { LRUCache } from "lru-cache";
import type { Contents } from "../store/contents.js";
import type { Db } from "../store/database.js";
import { entriesBySequence } from "../store/ledger/read.js";
import { replayContents } from "../store/load-contents.js";
import type { Topology } from "../store/records.js";
import type { StateInput, StateOutput, StateTask } from "./worker/tasks.js";
import { CopyLost, type ThreadPool } from "./worker/thread-pool.js";

const MOMENTS_KEPT = 8;
const ENTRIES_BETWEEN_MILESTONES = 500;

/** A place in a ledger. Its hash tells it from the same place in another history, as after a restore. */
type Moment = Pick<Topology, "id" | "sequence" | "headHash">;

/**
 * Topologies as they once were, rebuilt from their ledgers. The last few are kept, since a reader pages through them, and
 * so are the milestones that they were rebuilt from, since a reader who verifies decisions asks for many neighbours.
 */
export class PastTopologies {
  private readonly byHeadHash = new LRUCache<string, Promise<Contents>>({ max: MOMENTS_KEPT });

  constructor(
    private readonly db: Db,
    private readonly pool: ThreadPool,
  ) {}

  contents(moment: Moment): Promise<Contents> {
    const known = this.byHeadHash.get(moment.headHash);
    if (known) return known;
    const contents = this.rebuild(moment);
    contents.catch(() => this.byHeadHash.delete(moment.headHash));
    this.byHeadHash.set(moment.headHash, contents);
    return contents;
  }

  async run<Task extends StateTask>(
    topology: Topology,
    task: Task,
    input: StateInput<Task>,
    signal?: AbortSignal,
  ): Promise<StateOutput<Task>> {
    const sync = { slot: `past ${topology.id}`, copyId: topology.headHash };
    try {
      return await this.pool.runOnCopy(sync, task, input, signal);
    } catch (error) {
      if (!(error instanceof CopyLost)) throw error;
      return this.pool.runOnCopy({ ...sync, contents: await this.contents(topology) }, task, input, signal);
    }
  }

  private async rebuild({ id: topologyId, sequence: through }: Moment): Promise<Contents> {
    const after = through - (through % ENTRIES_BETWEEN_MILESTONES);
    const [milestone] = after < through ? await entriesBySequence(this.db, topologyId, [after]) : [];
    if (!milestone) return replayContents(this.db, { topologyId, after: 0, through });
    const before = await this.contents({ id: topologyId, sequence: after, headHash: milestone.hash });
    return replayContents(this.db, { topologyId, after, through }, before);
  }
}
