import { invalid, quote } from "../network/input-error.js";
import { Database } from "../store/database.js";
import { Hints } from "../store/hints.js";
import type { Receipt } from "../store/ledger/entry.js";
import type { Topology } from "../store/records.js";
import { topologiesByName } from "../store/topologies.js";
import { Counters } from "./counters.js";
import { type ControlLimits, type ControlOptions, DEFAULT_LIMITS } from "./options.js";
import { Past } from "./past.js";
import { Pool } from "./threads/pool.js";
import { shuttingDown } from "./threads/thread.js";
import type { StateInput, StateOutput, StateTask } from "./worker/state-tasks.js";
import { Committer } from "./writer/committer.js";
import { Lane } from "./writer/lane.js";
import { MarginSampler } from "./writer/margin-sampler.js";
import { Replica } from "./writer/replica.js";
import type { WriteRequest } from "./writer/write-request.js";

const DATABASE_GRACE_MS = 30_000;
/** Above this, margins are read quickly from budgets, and a second copy would cost more than it spares the writer. */
const MOST_FLOWS_TO_COPY_FOR_MARGINS = 2000;

/** What a server keeps for a topology that it has served. The copies themselves are in the threads. */
interface Desk {
  readonly id: number;
  /** Writes, and the margins of a large topology. */
  readonly live: Lane;
  /** Reads that may take long, on a copy of their own, so that they hold up neither admissions nor margins. */
  readonly study: Lane;
  /** A small topology's margins are exact, which takes time, so they too are read from a copy of their own. */
  readonly laneForMargins: () => Lane;
  readonly sampler: MarginSampler;
}

/** The database, the threads and the queues that all use cases share. */
export class Runtime {
  readonly limits: ControlLimits;
  readonly database: Database;
  readonly hints: Hints;
  readonly counters = new Counters();
  /** Apart, so that no number of long analyses leaves admissions or margins without a thread. */
  readonly livePool: Pool;
  readonly marginPool: Pool;
  readonly studyPool: Pool;
  readonly past: Past;
  private readonly desks = new Map<string, Desk>();
  private readonly closing = new AbortController();

  constructor(private readonly options: ControlOptions) {
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    this.database = new Database(options.databaseUrl, 2 * this.limits.analysisDeadlineMs + DATABASE_GRACE_MS);
    this.hints = new Hints(options.databaseUrl, this.database.db);
    this.livePool = new Pool(this.limits, this.counters);
    this.marginPool = new Pool(this.limits, this.counters);
    this.studyPool = new Pool(this.limits, this.counters);
    this.past = new Past(this.database.db, this.studyPool);
  }

  get closed(): AbortSignal {
    return this.closing.signal;
  }

  get threadCount(): number {
    return this.livePool.threadCount + this.marginPool.threadCount + this.studyPool.threadCount;
  }

  async write(topologyName: string, request: WriteRequest): Promise<Receipt> {
    const desk = this.desks.get(topologyName) ?? this.deskOf(await this.find(topologyName));
    if (this.closed.aborted) throw shuttingDown();
    const receipt = await desk.live.write(request);
    this.announce({ id: desk.id, name: topologyName }, receipt);
    return receipt;
  }

  async read<Task extends StateTask>(
    effort: "margins" | "study",
    topology: Topology,
    task: Task,
    input: StateInput<Task>,
  ): Promise<StateOutput<Task>> {
    if (topology.historic) return this.past.run(topology, task, input);
    const desk = this.deskOf(topology);
    return (await (effort === "margins" ? desk.laneForMargins() : desk.study).read(task, input)).value;
  }

  /** Sets off what follows a commit. */
  announce(topology: Pick<Topology, "id" | "name">, { sequence, effect }: Receipt): void {
    if (sequence === null) return;
    this.hints.publish(topology.id);
    if (effect) this.deskOf(topology).sampler.schedule();
  }

  async close(): Promise<void> {
    this.closing.abort();
    const desks = [...this.desks.values()];
    for (const { sampler } of desks) sampler.stop();
    await Promise.all([this.marginPool.close(), this.studyPool.close(), ...desks.map(({ live }) => live.drained())]);
    await Promise.all([this.livePool.close(), this.hints.close()]);
    await this.database.close();
  }

  private async find(name: string): Promise<Topology> {
    const [topology] = await topologiesByName(this.database.db, [name]);
    if (!topology) throw invalid(["topology"], `names ${quote(name)}, but there is no such topology`, "NOT_FOUND");
    return topology;
  }

  private deskOf({ id, name }: Pick<Topology, "id" | "name">): Desk {
    const known = this.desks.get(name);
    if (known?.id === id) return known;
    const { database, limits, counters } = this;
    const [live, dashboard, study] = [this.livePool, this.marginPool, this.studyPool].map((pool) => {
      const replica = new Replica(id, database, pool, counters);
      return new Lane(replica, new Committer(name, replica, database, counters), limits, counters);
    });
    const laneForMargins = (): Lane => (live.replica.flowCount > MOST_FLOWS_TO_COPY_FOR_MARGINS ? live : dashboard);
    const sampler = new MarginSampler(id, laneForMargins, database, {
      onSamples: () => this.hints.publish(id),
      onError: (error) => this.options.onError?.(error),
    });
    const desk = { id, live, study, laneForMargins, sampler };
    this.desks.set(name, desk);
    return desk;
  }
}
