import { setImmediate } from "node:timers/promises";
import { Database } from "../../src/store/database.js";
import { appendToLedger } from "../../src/store/ledger/append.js";
import { headAfter } from "../../src/store/ledger/entry-text.js";
import type { LedgerEntry } from "../../src/store/ledger/entry.js";
import { entriesIn } from "../../src/store/ledger/read.js";
import type { Head, Topology } from "../../src/store/records.js";
import { SERIES, SnapshotWriter } from "../../src/store/snapshots/build.js";
import { SealingKey } from "../../src/store/snapshots/seal.js";
import { Snapshots } from "../../src/store/snapshots/snapshots.js";
import { topologiesByName } from "../../src/store/topologies.js";
import { chainAfter, renamed } from "../support/bulk-ledger.js";
import { showProgress } from "./progress.js";
import { SNAPSHOT_SECRET } from "./server.js";
import type { Site } from "./site.js";
import type { Testbed } from "./testbed.js";

const MODEL_FLOWS = 100;
const FLOWS_IN_A_ROUND = 10;
const ENTRIES_IN_A_COMMIT = 500;
const PATIENCE_MS = 120_000;

/**
 * Lengthens a ledger without judging. Each round is ten admissions, a rejection and ten releases, copied under new names
 * from entries that the server wrote. The store's own code seals and appends them, and makes their snapshots.
 */
export class LedgerFiller {
  private flowCount = 0;

  private constructor(
    private readonly site: Site,
    private readonly testbed: Testbed,
    /** An admission and its release for each model flow, and then a rejection. */
    private readonly models: readonly LedgerEntry[],
  ) {}

  static async start(site: Site, testbed: Testbed): Promise<LedgerFiller> {
    for (let index = 0; index < MODEL_FLOWS; index++) {
      await site.admit();
      await site.server.mutate("flowRelease", { topology: site.topology, flow: site.flows.pop()!.name });
    }
    await site.request({ ...site.workload.next(), sources: 1, traffic: { poisson: { rate: "100Tbps" } } });
    const models: LedgerEntry[] = [];
    await withLedger(site, testbed, async ({ db }, { id: topologyId, sequence: through }) => {
      const span = { topologyId, after: through - 2 * MODEL_FLOWS - 1, through };
      for await (const entry of entriesIn(db, span)) models.push(entry);
    });
    return new LedgerFiller(site, testbed, models);
  }

  /** A flow at this share of the way through the copies. All that it names are copies of one model. */
  flowAt(share: number): string {
    return `past-${MODEL_FLOWS * Math.floor((share * this.flowCount) / MODEL_FLOWS)}`;
  }

  /** Stops the server meanwhile, and leaves the database vacuumed. */
  async fillTo(entryCount: number): Promise<void> {
    const { site, testbed } = this;
    await testbed.killServers();
    await testbed.withoutTriggers(() =>
      withLedger(site, testbed, (database, topology) => this.fill(database, topology, entryCount)),
    );
    await testbed.settle();
    site.server = await testbed.addServer();
  }

  private async fill({ db }: Database, topology: Topology, entryCount: number): Promise<void> {
    const { id: topologyId, sequence: through } = topology;
    const snapshots = new Snapshots(db, SealingKey.lazily(SNAPSHOT_SECRET));
    const writers: SnapshotWriter<unknown>[] = [];
    for (const series of Object.values(SERIES)) {
      const start = await snapshots.nearest(series, topologyId, through);
      const writer = new SnapshotWriter(snapshots, series, topologyId, start);
      for await (const entry of entriesIn(db, { topologyId, after: start.sequence, through })) await writer.add(entry);
      writers.push(writer);
    }
    // Postgres writes one commit while the next is sealed.
    let writing: Promise<unknown> = Promise.resolve(true);
    const written = async () => {
      const outcome = await writing;
      if (outcome !== true) throw new Error(`Entries could not be appended: ${outcome}`);
    };
    for (let head: Head = topology; head.sequence < entryCount;) {
      const entries: LedgerEntry[] = [];
      while (entries.length < ENTRIES_IN_A_COMMIT && head.sequence < entryCount) {
        for (const entry of chainAfter(topology.name, head, this.nextRound())) {
          for (const writer of writers) await writer.add(entry);
          entries.push(entry);
          head = headAfter(entry);
        }
        await setImmediate();
      }
      await written();
      writing = appendToLedger(db, { topologyId, entries, slaTargets: [] }).catch(String);
      showProgress(`${head.sequence} of ${entryCount} entries written`);
    }
    await written();
  }

  private nextRound(): LedgerEntry[] {
    const numbers = Array.from({ length: FLOWS_IN_A_ROUND }, () => this.flowCount++);
    const copies = (offset: number) =>
      numbers.map((number) => renamed(this.models[2 * (number % MODEL_FLOWS) + offset], `past-${number}`));
    return [...copies(0), renamed(this.models.at(-1)!, `rejected-${numbers[0]}`), ...copies(1)];
  }
}

async function withLedger(
  site: Site,
  testbed: Testbed,
  work: (database: Database, topology: Topology) => Promise<void>,
) {
  const database = new Database(testbed.databaseUrl, PATIENCE_MS);
  try {
    await work(database, (await topologiesByName(database.db, [site.topology]))[0]!);
  } finally {
    await database.close();
  }
}
