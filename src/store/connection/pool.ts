import pg from "pg";
import { Connection, type Route } from "./connection.js";
import type { DatabaseAddress } from "./database-url.js";
import { openConnection, routesTo } from "./open-connection.js";

type Lent = Connection & pg.PoolClient;

/** The driver's messages for a pool that is full or closed, which no other route would mend. */
const FAULT_OF_POOL = /timeout exceeded when trying to connect|after calling end/;

/** The pool that Prisma draws on. It keeps to the route that last worked, and takes only the calls that return a promise. */
export class Pool extends pg.Pool {
  private readonly current: { route: Route };
  private search?: Promise<void>;
  /** A hang or a demoted primary seldom strikes one connection alone, so none from before it is used again. */
  private doubtedAt = 0;

  constructor(private readonly address: DatabaseAddress) {
    const current = { route: routesTo(address)[0] };
    super({
      max: address.limits.poolSize,
      connectionTimeoutMillis: Math.max(address.limits.poolWaitMs, address.limits.connectMs),
      Client: class extends Connection {
        constructor() {
          super(address, current.route);
        }
      },
      onConnect: (connection) => (connection as Connection).prepare(),
    });
    this.current = current;
    this.on("connect", (connection) => (connection as Lent).addListener("doubt", () => this.doubt()));
    // An idle connection that breaks is dropped, and nobody needs to know.
    this.on("error", () => {});
  }

  override async connect(): Promise<Lent> {
    for (;;) {
      const connection = (await super.connect().catch((error: Error) => this.connectAnotherWay(error))) as Lent;
      if (connection.openedAt > this.doubtedAt && !connection.broken) return connection;
      connection.release(true);
    }
  }

  override query<Result = Promise<pg.QueryResult>>(statement: unknown, values?: unknown): Result {
    return this.connect().then(async (connection: Connection & Pick<pg.PoolClient, "release">) => {
      let failed = true;
      try {
        if (connection.roundsFloats) await connection.query("BEGIN");
        const result = await connection.query(statement, values);
        if (connection.roundsFloats) await connection.query("COMMIT");
        failed = false;
        return result;
      } finally {
        connection.release(failed);
      }
    }) as Result;
  }

  private doubt(): void {
    this.doubtedAt = performance.now();
  }

  private async connectAnotherWay(error: Error): Promise<pg.PoolClient> {
    const { address } = this;
    const timedOutAtOnlyHost = address.hosts.length === 1 && /timeout|no answer/.test(error.message);
    if (routesTo(address).length === 1 || timedOutAtOnlyHost || FAULT_OF_POOL.test(error.message)) throw error;
    await (this.search ??= this.findRoute().finally(() => (this.search = undefined)));
    return super.connect();
  }

  private async findRoute(): Promise<void> {
    const { connection, route } = await openConnection(this.address);
    this.current.route = route;
    void connection.end();
  }
}
