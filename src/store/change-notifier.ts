import type { Connection } from "./connection/connection.js";
import { openConnection } from "./connection/open-connection.js";
import type { Database } from "./database.js";

const CHANNEL = "tailbound";
const GATHER_MS = 25;
/** A notification can be lost, so nobody waits longer than this before looking for themselves. */
const LOOK_ANYWAY_MS = 2000;
const POLL_MS = 200;

/**
 * Tells every server that a topology may have news. It does so after the commit, since NOTIFY serialises commits.
 * While it cannot LISTEN, as behind a pooler, it polls for all its watchers in one statement.
 */
export class ChangeNotifier {
  private readonly watchers = new Map<() => void, number>();
  private readonly unsent = new Set<number>();
  private readonly clocks = [
    setInterval(() => this.lookAnyway(), LOOK_ANYWAY_MS).unref(),
    setInterval(() => void this.poll(), POLL_MS).unref(),
  ];
  private sending?: NodeJS.Timeout;
  private listener?: Connection;
  private tending?: Promise<void>;
  private mayListen = true;
  private polling = false;
  private marks = new Map<number, string>();

  constructor(private readonly database: Database) {}

  publish(topologyId: number): void {
    this.unsent.add(topologyId);
    this.sending ??= setTimeout(() => this.send(), GATHER_MS).unref();
  }

  /** Calls `onNews` whenever there may be news, until the returned function is called. */
  watch(topologyId: number, onNews: () => void): () => void {
    this.watchers.set(onNews, topologyId);
    if (!this.listener) this.tendListener();
    return () => this.watchers.delete(onNews);
  }

  /** Wakes every watcher one last time. */
  async close(): Promise<void> {
    this.mayListen = false;
    this.clocks.forEach(clearInterval);
    clearTimeout(this.sending);
    this.wake();
    await this.listener?.end();
  }

  private send(): void {
    const ids = [...this.unsent];
    this.unsent.clear();
    this.sending = undefined;
    if (!this.listener) for (const id of ids) this.wake(id);
    this.database.db.$executeRaw`SELECT pg_notify(${CHANNEL}, id::text) FROM unnest(${ids}::int[]) id`.catch(() => {});
  }

  private lookAnyway(): void {
    this.wake();
    if (this.watchers.size > 0) this.tendListener();
  }

  /** Opens the listener, or makes sure that it still answers. */
  private tendListener(): void {
    if (!this.mayListen) return;
    this.tending ??= (this.listener?.query(";") ?? this.listen())
      .then(
        () => {},
        () => {
          void this.listener?.end();
          this.listener = undefined;
        },
      )
      .finally(() => (this.tending = undefined));
  }

  private async listen(): Promise<void> {
    const { connection } = await openConnection(this.database.address);
    // A pooler would leave the LISTEN with a session that it then lends to others.
    if (connection.pooled) this.mayListen = false;
    if (!this.mayListen) return connection.end();
    this.listener = connection;
    connection.on("notification", ({ payload }) => this.wake(Number(payload)));
    await connection.query(`LISTEN ${CHANNEL}`);
    this.wake();
  }

  private async poll(): Promise<void> {
    if (this.polling || this.watchers.size === 0 || this.listener?.broken === false) return;
    this.polling = true;
    const rows = await this.database.db.$queryRaw<{ id: number; mark: string }[]>`
      SELECT id, concat(head_hash, (SELECT max(id) FROM margin_samples WHERE topology_id = topologies.id)) AS mark
      FROM topologies WHERE id = ANY (${[...new Set(this.watchers.values())]}::int[])`.catch(() => []);
    for (const { id, mark } of rows) if (this.marks.get(id) !== mark) this.wake(id);
    this.marks = new Map(rows.map(({ id, mark }) => [id, mark]));
    this.polling = false;
  }

  private wake(topologyId?: number): void {
    for (const [onNews, watched] of this.watchers) if (topologyId === undefined || topologyId === watched) onNews();
  }
}
