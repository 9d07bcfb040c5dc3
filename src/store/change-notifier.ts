import postgres from "postgres";
import type { Db } from "./database.js";

const CHANNEL = "tailbound";
const GATHER_MS = 25;
/** A notification can be lost, so nobody waits longer than this before looking for themselves. */
const LOOK_ANYWAY_MS = 2000;

/** Tells every server that a topology may have news. It does so after the commit, since NOTIFY serialises commits. */
export class ChangeNotifier {
  private readonly watchers = new Map<() => void, number>();
  private readonly unsent = new Set<number>();
  private readonly clock = setInterval(() => this.wake(), LOOK_ANYWAY_MS).unref();
  private sending?: NodeJS.Timeout;
  private listener?: postgres.Sql;

  constructor(
    private readonly url: string,
    private readonly db: Db,
  ) {}

  publish(topologyId: number): void {
    this.unsent.add(topologyId);
    this.sending ??= setTimeout(() => this.send(), GATHER_MS).unref();
  }

  /** Calls `onNews` whenever there may be news, until the returned function is called. */
  watch(topologyId: number, onNews: () => void): () => void {
    this.watchers.set(onNews, topologyId);
    this.listen();
    return () => this.watchers.delete(onNews);
  }

  /** Wakes every watcher one last time. */
  async close(): Promise<void> {
    clearInterval(this.clock);
    clearTimeout(this.sending);
    this.wake();
    await this.listener?.end({ timeout: 0 });
  }

  private send(): void {
    const ids = [...this.unsent];
    this.unsent.clear();
    this.sending = undefined;
    this.db.$executeRaw`SELECT pg_notify(${CHANNEL}, id::text) FROM unnest(${ids}::int[]) id`.catch(() => {});
  }

  /** Once it listens, the connection mends itself. If it never got that far, the next watcher tries again. */
  private listen(): void {
    if (this.listener) return;
    const listener = postgres(this.url, { max: 1, onnotice: () => {} });
    this.listener = listener;
    listener
      .listen(
        CHANNEL,
        (id) => this.wake(Number(id)),
        () => this.wake(),
      )
      .catch(() => {
        this.listener = undefined;
        return listener.end({ timeout: 0 });
      });
  }

  private wake(topologyId?: number): void {
    for (const [onNews, watched] of this.watchers) if (topologyId === undefined || topologyId === watched) onNews();
  }
}
