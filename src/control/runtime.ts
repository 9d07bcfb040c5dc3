import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { invalid, quote } from "../network/input-error.js";
import type { FlowInput } from "../network/inputs.js";
import { ChangeNotifier } from "../store/change-notifier.js";
import { Database } from "../store/database.js";
import type { Receipt } from "../store/ledger/entry.js";
import type { Topology } from "../store/records.js";
import { HistoryLost, topologiesByName, type TopologyKey } from "../store/topologies.js";
import { Counters } from "./counters.js";
import { HistoryThread } from "./history/history-thread.js";
import { SnapshotKeeper } from "./history/snapshot-keeper.js";
import { keepSamplesThin } from "./history/thin-samples.js";
import { MarginSampler } from "./margin-sampler.js";
import { type ControlLimits, type ControlOptions, DEFAULT_LIMITS } from "./options.js";
import { PastTopologies } from "./past-topologies.js";
import { type HeavyRead, ReadGate } from "./read-gate.js";
import { Reader } from "./reader.js";
import type { Caller, Turns } from "./turns.js";
import { CopyHandle } from "./worker/copy-handle.js";
import type { Action } from "./worker/protocol.js";
import type { StateInput, StateOutput, StateTask } from "./worker/tasks.js";
import { shuttingDown, ThreadPool } from "./worker/thread-pool.js";
import { checkRequest, type WriteInput, Writer } from "./writer.js";

const DATABASE_GRACE_MS = 30_000;
const HISTORY_CONNECTIONS = 3;
/** Above this, margins are read quickly from budgets, and a second copy would cost more than it spares the writer. */
const MOST_FLOWS_TO_COPY_FOR_MARGINS = 2000;

/** They share one look at the ledger's head. */
const MARGIN_READS_AT_ONCE = 16;

/** What a server keeps for a topology that it has served. The copies themselves are in the threads. */
interface TopologyQueues {
  readonly id: number;
  readonly writer: Writer;
  /** On the writer's copy, for the margins of a large topology. */
  readonly sharedReader: Reader;
  /** A small topology's margins are exact, which takes time, so they are read from a copy of their own. */
  readonly marginReader: () => Reader;
  /** On a copy of its own too, so that it holds up neither admissions nor margins. */
  readonly longReader: Reader;
  readonly turns: Readonly<Record<Effort, Turns>>;
  readonly sampler: MarginSampler;
}

type Effort = "margins" | "long";

/** The database, the threads and the queues that all use cases share. */
export class Runtime {
  readonly limits: ControlLimits;
  readonly database: Database;
  readonly notifier: ChangeNotifier;
  readonly counters = new Counters();
  /** Apart, so that no number of long analyses leaves admissions or margins without a thread. */
  readonly writePool: ThreadPool;
  readonly marginPool: ThreadPool;
  readonly longReadPool: ThreadPool;
  readonly past: PastTopologies;
  readonly history: HistoryThread;
  readonly snapshots: SnapshotKeeper;
  /** For reads that several callers share, or that none asked for. They too leave connections for admissions. */
  readonly background: Database;
  private readonly gate: ReadGate;
  private readonly lengthyReads: Turns;
  /** The runtime itself, which a view from `for` is not. */
  private readonly shared: Runtime = this;
  private readonly queuesByName = new Map<string, TopologyQueues>();
  private readonly closing = new AbortController();
  private readonly caller: Caller = { name: "", signal: new AbortController().signal };

  constructor(private readonly options: ControlOptions) {
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    const patienceMs = 2 * this.limits.analysisDeadlineMs + DATABASE_GRACE_MS;
    this.database = new Database(options.databaseUrl, patienceMs, options.databaseLimits);
    this.notifier = new ChangeNotifier(this.database);
    this.writePool = new ThreadPool(this.limits, this.counters);
    this.marginPool = new ThreadPool(this.limits, this.counters);
    this.longReadPool = new ThreadPool(this.limits, this.counters);
    setMaxListeners(0, this.caller.signal);
    this.gate = new ReadGate(this.database, this.limits);
    this.background = this.gate.databaseFor(this.caller);
    this.lengthyReads = this.gate.turns(this.limits.maxWorkers, "verifications");
    const snapshotSecret = options.snapshotSecret ?? options.adminToken ?? randomUUID();
    const onError = (error: unknown): void => options.onError?.(error);
    const fewConnections = {
      ...options.databaseLimits,
      poolSize: Math.min(HISTORY_CONNECTIONS, this.database.poolSize),
    };
    this.history = new HistoryThread({ database: [options.databaseUrl, patienceMs, fewConnections], snapshotSecret });
    this.snapshots = new SnapshotKeeper(this.background.db, snapshotSecret, this.history, this.closed, onError);
    this.past = new PastTopologies(this.snapshots, this.longReadPool);
    if (options.marginSampleDays) keepSamplesThin(this.background.db, options.marginSampleDays, this.closed, onError);
  }

  get closed(): AbortSignal {
    return this.closing.signal;
  }

  get threadCount(): number {
    return this.writePool.threadCount + this.marginPool.threadCount + this.longReadPool.threadCount;
  }

  /** A view for one caller's reads. Its `database` and `heavy` wait for that caller's turn, and stop when it leaves. */
  for(caller: Caller): Runtime {
    return Object.assign(Object.create(this.shared) as Runtime, { caller, database: this.gate.databaseFor(caller) });
  }

  /** See `ReadGate.heavy`. */
  heavy<Value>(work: (read: HeavyRead) => Promise<Value>): Promise<Value> {
    return this.gate.heavy(this.caller, work);
  }

  /** Runs a read that has no deadline. Such reads have places of their own, since one may keep its place for hours. */
  lengthy<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
    return this.lengthyReads.run(this.caller, () => work(this.caller.signal));
  }

  async write(actor: string, input: WriteInput, action: Action<FlowInput>): Promise<Receipt> {
    const request = checkRequest(actor, input, action);
    const name = request.topology;
    for (;;) {
      const queues = this.queuesByName.get(name) ?? this.queuesOf(await this.find(name));
      if (this.closed.aborted) throw shuttingDown();
      try {
        const receipt = await queues.writer.enqueue(request);
        this.announce({ id: queues.id, name }, receipt);
        return receipt;
      } catch (error) {
        if (!(error instanceof HistoryLost)) throw error;
        // Nothing was written. The name now has another id, or none.
        queues.sampler.stop();
        if (this.queuesByName.get(name) === queues) this.queuesByName.delete(name);
      }
    }
  }

  async read<Task extends StateTask>(
    effort: Effort,
    topology: Topology,
    task: Task,
    input: StateInput<Task>,
  ): Promise<StateOutput<Task>> {
    if (topology.historic) return this.heavy((read) => this.past.run(topology, task, input, read));
    const { marginReader, longReader, turns } = this.queuesOf(topology);
    // A read of margins is short, and its thread may be the writer's, so once it has begun it is left to end.
    const { value } = await turns[effort].run(this.caller, () =>
      effort === "margins"
        ? marginReader().read(task, input)
        : this.heavy(({ signal }) => longReader.read(task, input, signal)),
    );
    return value;
  }

  /** Sets off what follows a commit. */
  announce(topology: TopologyKey, { sequence, effect }: Receipt): void {
    if (sequence === null) return;
    this.notifier.publish(topology.id);
    this.snapshots.written(sequence);
    if (effect) this.queuesOf(topology).sampler.schedule();
  }

  async close(): Promise<void> {
    this.closing.abort();
    const all = [...this.queuesByName.values()];
    for (const { sampler } of all) sampler.stop();
    const draining = all.flatMap(({ writer, sharedReader }) => [writer.drained(), sharedReader.drained()]);
    await Promise.all([this.marginPool.close(), this.longReadPool.close(), this.history.close(), ...draining]);
    await Promise.all([this.writePool.close(), this.notifier.close()]);
    await this.database.close();
  }

  async find(name: string): Promise<Topology> {
    const [topology] = await topologiesByName(this.database.db, [name]);
    if (!topology) throw invalid(["topology"], `names ${quote(name)}, but there is no such topology`, "NOT_FOUND");
    return topology;
  }

  private queuesOf({ id, name }: TopologyKey): TopologyQueues {
    const known = this.queuesByName.get(name);
    if (known?.id === id) return known;
    known?.sampler.stop();
    const { shared, background, counters, gate } = this;
    const copyIn = (pool: ThreadPool, database = background): CopyHandle =>
      new CopyHandle({ id, name }, database, pool, counters);
    const writer = new Writer(copyIn(this.writePool, shared.database), shared);
    const sharedReader = new Reader(writer.copy, shared);
    const ownReader = new Reader(copyIn(this.marginPool), shared);
    const longReader = new Reader(copyIn(this.longReadPool), shared);
    const marginReader = (): Reader =>
      writer.copy.flowCount > MOST_FLOWS_TO_COPY_FOR_MARGINS ? sharedReader : ownReader;
    const sampler = new MarginSampler(id, marginReader, background, {
      onSamples: () => this.notifier.publish(id),
      onError: (error) => this.options.onError?.(error),
    });
    const turns = {
      margins: gate.turns(MARGIN_READS_AT_ONCE, "reads of one topology's margins"),
      long: gate.turns(1, "analyses of one topology"),
    };
    const queues = { id, writer, sharedReader, marginReader, longReader, turns, sampler };
    this.queuesByName.set(name, queues);
    return queues;
  }
}
