import { randomUUID } from "node:crypto";
import { InputError } from "../../network/input-error.js";
import type { Contents } from "../../store/contents.js";
import type { Database, Db } from "../../store/database.js";
import { headAfter } from "../../store/ledger/entry-text.js";
import type { Effect } from "../../store/ledger/entry.js";
import { entriesIn } from "../../store/ledger/read.js";
import { loadPresent } from "../../store/load-contents.js";
import type { Head } from "../../store/records.js";
import { confirmName, topologyByKey, type TopologyKey } from "../../store/topologies.js";
import type { Counters } from "../counters.js";
import type { StateInput, StateOutput, StateTask } from "./tasks.js";
import { CopyLost, type ThreadPool } from "./thread-pool.js";

/** Further behind than this, reading the tables is quicker than reading the ledger. */
const MOST_ENTRIES_TO_FOLLOW = 5000;

interface Known {
  readonly copyId: string;
  head: Head;
  /** What the thread has yet to be told. It goes with the next task, and so costs no message of its own. */
  news: { contents?: Contents; keepStaged?: boolean; effects: Effect[] };
}

/** The request thread's handle on a worker's copy of a topology. Whoever uses it must take a turn first. */
export class CopyHandle {
  private readonly slot = randomUUID();
  private known: Known | null = null;
  private lastTurn = Promise.resolve();
  private turnsAsked = 0;

  constructor(
    readonly topology: TopologyKey,
    private readonly database: Database,
    private readonly pool: ThreadPool,
    private readonly counters: Counters,
  ) {}

  get loaded(): boolean {
    return this.known !== null;
  }

  /** The size of the copy when it was last used. */
  get flowCount(): number {
    return this.pool.flowCountIn(this.slot);
  }

  /** The last entry that the copy is known to include. */
  get head(): Head {
    return this.current.head;
  }

  /** Whether another waits for the present turn to end. */
  get isAwaited(): boolean {
    return this.turnsAsked > 1;
  }

  /** Gives `work`, which must not fail, the copy to itself. So no read sees what a batch has yet to commit. */
  async takeTurn(work: () => Promise<void>): Promise<void> {
    this.turnsAsked++;
    await (this.lastTurn = this.lastTurn.then(work));
    this.turnsAsked--;
  }

  /** Brings in all that has been committed so far. */
  async refresh(): Promise<void> {
    if (this.known) {
      const head = await topologyByKey(this.database.db, this.topology);
      if (head.sequence - this.head.sequence <= MOST_ENTRIES_TO_FOLLOW) return this.catchUp(this.database.db, head);
    }
    this.pool.warmUp();
    const { topology, contents } = await loadPresent(this.database, this.topology.id);
    this.known = { copyId: randomUUID(), head: confirmName(topology, this.topology), news: { contents, effects: [] } };
    this.counters.stateLoads++;
  }

  /** Follows the ledger up to a head. If it does not lead there, as after a restore from backup, the copy is dropped. */
  async catchUp(db: Db, head: Head): Promise<void> {
    const known = this.current;
    for await (const entry of entriesIn(db, {
      topologyId: this.topology.id,
      after: known.head.sequence,
      through: head.sequence,
    })) {
      if (entry.previousHash !== known.head.headHash) break;
      if (entry.effect) known.news.effects.push(entry.effect);
      known.head = headAfter(entry);
    }
    if (known.head.headHash === head.headHash) return;
    this.forget();
    throw new CopyLost();
  }

  async run<Task extends StateTask>(
    task: Task,
    input: StateInput<Task>,
    signal?: AbortSignal,
  ): Promise<StateOutput<Task>> {
    const known = this.current;
    const sync = { slot: this.slot, copyId: known.copyId, ...known.news };
    known.news = { effects: [] };
    try {
      return await this.pool.runOnCopy(sync, task, input, signal);
    } catch (error) {
      if (!(error instanceof InputError)) this.forget();
      throw error;
    }
  }

  /** Keeps what the last task staged, which is otherwise undone before the next. */
  confirm(head: Head): void {
    this.current.head = head;
    this.current.news.keepStaged = true;
  }

  forget(): void {
    this.known = null;
  }

  private get current(): Known {
    if (!this.known) throw new CopyLost();
    return this.known;
  }
}
