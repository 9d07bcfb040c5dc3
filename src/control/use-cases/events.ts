import type { ChangeNotifier } from "../../store/change-notifier.js";
import { headAfter } from "../../store/ledger/entry-text.js";
import { type DecisionRecord, decisionsOf, type LedgerEntry } from "../../store/ledger/entry.js";
import { entriesIn, ledgerHolds } from "../../store/ledger/read.js";
import { isSampleLost, lastSamplePlace, samplesAfter } from "../../store/margin-samples.js";
import type { Head, MarginSample, Topology } from "../../store/records.js";
import { ServiceError } from "../../store/service-error.js";
import { HistoryLost, topologyByKey } from "../../store/topologies.js";
import type { Runtime } from "../runtime.js";

const ROWS_IN_A_READ = 100;
/** One commit wakes every subscriber, and together they must leave connections for other readers. */
const READS_AT_ONCE = 4;

/**
 * What any server commits from the call on, in order. An iterator reads from the database only when it is asked for
 * more, so a slow reader costs no memory. It fails with `HistoryLost` if the database loses what it has passed.
 * End one with `return()`.
 */
export class Events {
  private readonly lastReads: Promise<unknown>[] = Array.from({ length: READS_AT_ONCE }, () => Promise.resolve());
  private turn = 0;

  constructor(private readonly runtime: Runtime) {}

  async decisions(topology: Topology): Promise<AsyncIterableIterator<DecisionRecord>> {
    const { db } = this.runtime.background;
    let seen: Head = await topologyByKey(db, topology);
    return this.iterate(topology.id, async () => {
      const head = await this.headFrom(topology, seen);
      while (seen.sequence < head.sequence) {
        const through = Math.min(head.sequence, seen.sequence + ROWS_IN_A_READ);
        const entries: LedgerEntry[] = [];
        let last = seen;
        for await (const entry of entriesIn(db, { topologyId: topology.id, after: seen.sequence, through })) {
          if (entry.previousHash !== last.headHash) break;
          entries.push(entry);
          last = headAfter(entry);
        }
        if (last.sequence < through) throw new HistoryLost();
        seen = last;
        const decisions = entries.flatMap(decisionsOf);
        if (decisions.length > 0) return decisions;
      }
      return [];
    });
  }

  async marginChanges(topology: Topology): Promise<AsyncIterableIterator<MarginSample>> {
    const { db } = this.runtime.background;
    let seen: Head = await topologyByKey(db, topology);
    let place = await lastSamplePlace(db, topology.id);
    return this.iterate(topology.id, async () => {
      const read = await samplesAfter(db, topology.id, place, ROWS_IN_A_READ);
      // Asked after the read, so that no sample of another history or another topology gets out.
      const head = await this.headFrom(topology, seen);
      if (place && (await isSampleLost(db, place))) throw new HistoryLost();
      [seen, place] = [head, read.place];
      return read.samples;
    });
  }

  /** The ledger's head, provided that it follows from the one that was seen. */
  private async headFrom(topology: Topology, seen: Head): Promise<Head> {
    const { db } = this.runtime.background;
    const head = await topologyByKey(db, topology);
    if (head.headHash === seen.headHash) return head;
    if (head.sequence > seen.sequence && (await ledgerHolds(db, topology.id, seen))) return head;
    throw new HistoryLost();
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
        if (!(error instanceof ServiceError) || error instanceof HistoryLost) {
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
