import { mkdtemp, rm, statfs } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type EmbeddedPostgres, startEmbeddedPostgres } from "../../src/store/postgres/embedded-postgres.js";
import { Server } from "./server.js";
import postgres from "postgres";

const SETTINGS = { fsync: "on", synchronous_commit: "on", shared_preload_libraries: "pg_stat_statements" };

/** A Postgres in a temporary directory, and the servers that use one of its databases. */
export class Testbed {
  private readonly servers: Server[] = [];
  private databases = 0;

  private constructor(
    private readonly directory: string,
    private readonly cluster: EmbeddedPostgres,
    readonly sql: postgres.Sql,
  ) {}

  static async start(): Promise<Testbed> {
    const directory = await mkdtemp(join(tmpdir(), "tailbound-bench-"));
    const cluster = await startEmbeddedPostgres({ dataDirectory: directory, settings: SETTINGS });
    const sql = postgres(cluster.url, { max: 1 });
    await sql`CREATE EXTENSION pg_stat_statements`;
    return new Testbed(directory, cluster, sql);
  }

  get databaseUrl(): string {
    return this.cluster.url.replace(/postgres$/, this.database);
  }

  /** Ends all servers, and starts one on an empty database. */
  async startAfresh(): Promise<Server> {
    await this.killServers();
    this.databases++;
    await this.sql`CREATE DATABASE ${this.sql(this.database)}`;
    return this.addServer();
  }

  async addServer(): Promise<Server> {
    const server = await Server.start(this.databaseUrl);
    this.servers.push(server);
    return server;
  }

  /** How many SQL statements the servers have sent so far. */
  async statementCount(): Promise<number> {
    const [{ calls }] = await this.sql`
      SELECT sum(calls) AS calls FROM pg_stat_statements JOIN pg_database ON oid = dbid WHERE datname = ${this.database}`;
    return Number(calls);
  }

  async databaseBytes(): Promise<number> {
    const [{ bytes }] = await this.sql`SELECT pg_database_size(${this.database}) AS bytes`;
    return Number(bytes);
  }

  async freeBytes(): Promise<number> {
    const { bavail, bsize } = await statfs(this.directory);
    return bavail * bsize;
  }

  /** Connections that `work` opens check no foreign keys, which would take much of the time of a bulk load. */
  async withoutTriggers(work: () => Promise<void>): Promise<void> {
    await this.sql`ALTER DATABASE ${this.sql(this.database)} SET session_replication_role = replica`;
    await work().finally(() => this.sql`ALTER DATABASE ${this.sql(this.database)} RESET session_replication_role`);
  }

  /** Does now what Postgres would do in the background after a bulk load. */
  async settle(): Promise<void> {
    const sql = postgres(this.databaseUrl, { max: 1 });
    await sql`VACUUM (ANALYZE)`;
    await sql`CHECKPOINT`;
    await sql.end();
  }

  async describePostgres(): Promise<string> {
    const [{ version, fsync }] = await this.sql`
      SELECT current_setting('server_version') AS version, current_setting('fsync') AS fsync`;
    return `Postgres ${version} with fsync ${fsync}`;
  }

  async killServers(): Promise<void> {
    await Promise.all(this.servers.splice(0).map((server) => server.kill()));
  }

  async stop(): Promise<void> {
    await this.killServers();
    await this.sql.end();
    await this.cluster.stop();
    await rm(this.directory, { recursive: true, force: true });
  }

  private get database(): string {
    return `bench_${this.databases}`;
  }
}
