import { connect } from "node:net";
import pg from "pg";
import { NoAnswer } from "../database-error.js";
import type { DatabaseAddress, Host } from "./database-url.js";

/** One way to reach a database. */
export interface Route extends Host {
  readonly useTls: boolean;
}

/** How long a goodbye, or a request to cancel, may take. */
const PARTING_MS = 1000;
const CANCEL_REQUEST = 80877102;
const READ_ONLY = "25006";
/** Prisma writes and reads times as if they were UTC. Poolers carry these two settings from one session to the next. */
const TIME_SETTINGS = "SET TimeZone = 'UTC'; SET DateStyle = 'ISO, MDY'";
const RIGHT_TIME_SETTINGS: Record<string, RegExp | undefined> = { TimeZone: /^(Etc\/)?UTC$/i, DateStyle: /^ISO/i };
/** With fewer digits, floats would come back rounded. */
const EXACT_FLOATS = "extra_float_digits = 1";
const FACTS = `SELECT pg_backend_pid() AS pid, current_setting('transaction_read_only')::boolean AS read_only,
  current_setting('extra_float_digits')::integer < 1 AS rounds`;

/**
 * A connection on which every wait has a limit. It asks for nothing at start-up that a pooler would refuse, and behind
 * one it keeps no state that the pooler would lose. It emits `doubt` when other connections may share its fault.
 */
export class Connection extends pg.Client {
  readonly openedAt = performance.now();
  /** Whether a pooler stands between this and Postgres. */
  pooled = false;
  /** Whether floats are exact only inside a transaction, since a pooler would not keep the setting. */
  roundsFloats = false;
  statementMs: number;
  /** The driver sets these. */
  declare private readonly processID: number;
  declare private readonly secretKey: number;
  private channelIsBound = false;
  private lastStatement: Promise<unknown> = Promise.resolve();
  private heartbeat?: NodeJS.Timeout;
  private failure?: Error;

  constructor(
    private readonly address: DatabaseAddress,
    { host, port, useTls }: Route,
  ) {
    const { user, password, database, options, tls, limits } = address;
    super({
      ...{ host, port, user, password, database, options },
      application_name: address.applicationName,
      ssl: useTls && tls.options(),
      sslnegotiation: useTls ? tls.negotiation : "postgres",
      enableChannelBinding: useTls && tls.channelBinding !== "disable",
      keepAlive: true,
      connectionTimeoutMillis: limits.connectMs,
    });
    this.statementMs = limits.statementMs;
    this.on("error", (error) => (this.failure ??= error));
    if (tls.channelBinding === "require") this.insistOnChannelBinding();
  }

  /** Call it once, after connecting. */
  async prepare(): Promise<void> {
    const { tls, mustBeWritable, limits } = this.address;
    if (tls.channelBinding === "require" && !this.channelIsBound) throw unboundChannel();
    const results = await this.send({ text: `${TIME_SETTINGS}; ${FACTS}` }, limits.connectMs);
    const [{ pid, read_only: readOnly, rounds }] = (results as unknown as pg.QueryResult[])[2].rows;
    if (mustBeWritable && readOnly) throw Object.assign(new Error("The database is read-only."), { code: READ_ONLY });
    // A pooler makes up the process id that it gives its clients.
    this.pooled = pid !== this.processID;
    this.roundsFloats = rounds && this.pooled;
    if (rounds && !this.pooled) await this.send({ text: `SET ${EXACT_FLOATS}` }, limits.connectMs);
    this.connection.on("parameterStatus", ({ parameterName: name, parameterValue: value }: Record<string, string>) => {
      if (RIGHT_TIME_SETTINGS[name]?.test(value) === false)
        this.abandon(new Error(`Connection terminated, since its ${name} became ${value}`));
    });
  }

  /** Takes only the forms that return a promise. Statements run one after another. */
  override query<Result = Promise<pg.QueryResult>>(statement: unknown, values?: unknown): Result {
    const config = (typeof statement === "string" ? { text: statement, values } : statement) as pg.QueryConfig;
    const result = this.lastStatement.then(() => this.run(config));
    this.lastStatement = result.catch(() => {});
    return result as Result;
  }

  override end(callback?: (error: Error) => void): Promise<void> {
    clearTimeout(this.heartbeat);
    const ended = this.failure instanceof NoAnswer ? Promise.resolve() : super.end();
    setTimeout(() => this.connection.stream.destroy(), PARTING_MS).unref();
    return ended.then(() => (callback as (() => void) | undefined)?.());
  }

  get broken(): boolean {
    return this.failure !== undefined;
  }

  /**
   * Postgres ends a transaction that falls silent, and so frees its locks if this server hangs or is cut off. One that
   * only waits for an analysis is kept alive by a heartbeat.
   */
  private async run(config: pg.QueryConfig): Promise<pg.QueryResult> {
    if (this.failure) throw this.failure;
    clearTimeout(this.heartbeat);
    const silenceMs = this.address.limits.statementMs;
    const begin = `BEGIN; SET LOCAL idle_in_transaction_session_timeout = ${silenceMs}; SET LOCAL ${EXACT_FLOATS}`;
    const result = await this.send(config.text === "BEGIN" ? { text: begin } : config, this.statementMs);
    if (config.text === "COMMIT" && result.command !== "COMMIT") throw new Error("The transaction was rolled back.");
    if (this.getTransactionStatus() === "T") {
      const beat = (): void => void this.query(";").catch((error: Error) => this.abandon(error));
      this.heartbeat = setTimeout(beat, silenceMs / 4).unref();
    }
    return result;
  }

  private send(config: pg.QueryConfig, limitMs: number): Promise<pg.QueryResult> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.failure = new NoAnswer(limitMs);
        this.emit("doubt");
        this.cancelAndClose();
        reject(this.failure);
      }, limitMs);
      super.query(config, (error: (Error & { code?: string }) | null, result) => {
        clearTimeout(timer);
        if (error?.code === READ_ONLY) this.emit("doubt");
        if (error ?? this.failure) reject(error ?? this.failure);
        else resolve(result);
      });
    });
  }

  /** Postgres would not notice a closed connection while it waits for a lock. A pooler cancels only for one that is open. */
  private cancelAndClose(): void {
    const request = Buffer.alloc(16);
    [16, CANCEL_REQUEST, this.processID, this.secretKey].forEach((word, at) => request.writeInt32BE(word, 4 * at));
    const { host, port } = this;
    const socket = host.startsWith("/") ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
    socket.on("error", () => {}).on("close", () => this.connection.stream.destroy());
    socket.resume().write(request);
    setTimeout(() => socket.destroy(), PARTING_MS).unref();
  }

  private abandon(error: Error): void {
    this.failure ??= error;
    this.connection.stream.destroy(error);
  }

  /** The driver binds the channel only if it is offered, and would hand a password to a server that does not. */
  private insistOnChannelBinding(): void {
    const refuse = (): void => this.abandon(unboundChannel());
    this.connection
      .on("authenticationCleartextPassword", refuse)
      .on("authenticationMD5Password", refuse)
      .on("authenticationSASL", ({ mechanisms }: { mechanisms: string[] }) => {
        if (!this.ssl || !mechanisms.includes("SCRAM-SHA-256-PLUS")) refuse();
      })
      .on("authenticationSASLFinal", () => (this.channelIsBound = true));
  }
}

function unboundChannel(): Error {
  return new Error("The server does not offer the channel binding that DATABASE_URL requires.");
}
