import type { ChangeNotifier } from "../../store/change-notifier.js";
import { type DecisionRecord, decisionsOf } from "../../store/ledger/entry.js";
import { entriesIn } from "../../store/ledger/read.js";
import { lastSampleId, samplesAfter } from "../../store/margin-samples.js";
import type { MarginSample, Topology } from "../../store/records.js";
import { ServiceError } from "../../store/service-error.js";
import { topologyById } from "../../store/topologies.js";
import type { Runtime } from "../runtime.js";

const ROWS_IN_A_READ = 100;
/** One commit wakes every subscriber, and together they must leave connections for admissions. */
const READS_AT_ONCE = 4;

/**
 * What any server commits from the call on, in order. An iterator reads from the database only when it is asked for
 * more, so a slow reader costs no memory. End one with `return()`.
 */
export class Events {
  private readonly lastReads: Promise<unknown>[] = Array.from({ length: READS_AT_ONCE }, () => Promise.resolve());
  private turn = 0;

  constructor(private readonly runtime: Runtime) {}

  async decisions({ id: topologyId }: Topology): Promise<AsyncIterableIterator<DecisionRecord>> {
    const { db } = this.runtime.database;
    let after = (await topologyById(db, topologyId)).sequence;
    return this.iterate(topologyId, async () => {
      const decisions: DecisionRecord[] = [];
      const { sequence: head } = await topologyById(db, topologyId);
      while (decisions.length === 0 && after < head) {
        const through = Math.min(head, after + ROWS_IN_A_READ);
        for await (const entry of entriesIn(db, { topologyId, after, through })) decisions.push(...decisionsOf(entry));
        after = through;
      }
      return decisions;
    });
  }

  async marginChanges({ id: topologyId }: Topology): Promise<AsyncIterableIterator<MarginSample>> {
    const { db } = this.runtime.database;
    let after = await lastSampleId(db, topologyId);
    return this.iterate(topologyId, async () => {
      const { samples, lastId } = await samplesAfter(db, topologyId, after, ROWS_IN_A_READ);
      after = lastId;
      return samples;
    });
  }

  private iterate<Item>(topologyId: number, read: () => Promise<Item[]>): EventIterator<Item> {
    return new EventIterator(this.runtime.notifier, topologyId, this.runtime.closed, () => {
      this.turn = (this.turn + 1) % READS_AT_ONCE;
      const items = this.lastReads[this.turn].then(read);
      this.lastReads[this.turn] = items.catch(() => {});
      return items;
    });
  }
}

/**
 * Items that are read from the database as they are asked for, and waited for when there are none. It rides out an
 * outage. Unlike a generator, it can be ended while it waits.
 */
export class EventIterator<Item> implements AsyncIterableIterator<Item> {
  private items: Item[] = [];
  private ended = false;
  private wake: () => void = () => {};
  private readonly unwatch: () => void;

  constructor(
    notifier: ChangeNotifier,
    topologyId: number,
    private readonly closed: AbortSignal,
    /** Reads on from where it last stopped. Empty if there is nothing new. */
    private readonly readMore: () => Promise<Item[]>,
  ) {
    this.unwatch = notifier.watch(topologyId, () => this.wake());
  }

  async next(): Promise<IteratorResult<Item>> {
    while (!this.ended && !this.closed.aborted) {
      if (this.items.length > 0) return { done: false, value: this.items.shift() as Item };
      const notified = new Promise<void>((resolve) => (this.wake = resolve));
      try {
        this.items = await this.readMore();
      } catch (error) {
        if (!(error instanceof ServiceError)) {
          this.unwatch();
          throw error;
        }
      }
      if (this.items.length === 0) await notified;
    }
    return this.return();
  }

  async return(): Promise<IteratorResult<Item>> {
    this.ended = true;
    this.unwatch();
    this.wake();
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}
