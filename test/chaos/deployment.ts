import { execFile } from "node:child_process";
import { copyFile, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";
import { ACCOUNT, giveToAccount } from "../../src/store/postgres/account.js";
import { startEmbeddedPostgres } from "../../src/store/postgres/embedded-postgres.js";
import { query } from "../support/database.js";
import { startPooler } from "../support/pooler.js";
import { startServerProcess } from "../support/server-process.js";
import { temporaryDirectory } from "../support/temporary-directory.js";
import { startRelay } from "./relay.js";

export const STATEMENT_MS = 1000;
const LIMITS = {
  TAILBOUND_DATABASE_STATEMENT_SECONDS: String(STATEMENT_MS / 1000),
  TAILBOUND_DATABASE_CONNECT_SECONDS: "1",
  TAILBOUND_DATABASE_POOL_WAIT_SECONDS: "1",
  TAILBOUND_DATABASE_POOL_SIZE: "4",
};

export type Deployment = Awaited<ReturnType<typeof startDeployment>>;

/**
 * Two server processes on a Postgres of their own, with fsync on.
 *
 *     server 0 - relay ------------------------ Postgres
 *     server 1 - relay - PgBouncer - relay ---- Postgres
 */
export async function startDeployment() {
  let dataDirectory = temporaryDirectory();
  let postgres = await startEmbeddedPostgres({ dataDirectory });
  onTestFinished(() => postgres.stop());
  const urlAt = (port: number) => postgres.url.replace(`:${postgres.port}/`, `:${port}/`);
  const [direct, behindPooler] = [await startRelay(postgres.port), await startRelay(postgres.port)];
  const pooler = await startPooler(urlAt(behindPooler.port), { pool_mode: "transaction", server_login_retry: "0" });
  const relays = [direct, await startRelay(Number(new URL(pooler).port))];
  onTestFinished(() => [...relays, behindPooler].forEach((relay) => relay.close()));

  const startServer = (index: number) => startServerProcess({ DATABASE_URL: urlAt(relays[index].port), ...LIMITS });
  const run = (program: string, args: string[]) =>
    promisify(execFile)(join(dirname(postgres.program), program), [`--dbname=${postgres.url}`, ...args], {
      cwd: "/",
      ...(program === "pg_basebackup" && ACCOUNT),
    });
  const servers = await Promise.all([startServer(0), startServer(1)]);
  onTestFinished(async () => void (await Promise.all(servers.map((server) => server.kill()))));

  return {
    servers,
    /** Each server's own. */
    relays,
    behindPooler,
    /** The primary's, past every relay. */
    url: () => postgres.url,
    /** Runs one of Postgres's programs on the primary. */
    run,

    async killServer(index: number) {
      await servers[index].kill();
      servers[index] = await startServer(index);
    },

    async restartPostgres(meanwhile: () => Promise<void>) {
      await postgres.stop();
      await meanwhile();
      postgres = await startEmbeddedPostgres({ dataDirectory, port: postgres.port });
    },

    /** After this nothing more is committed, until `reopen`. */
    async fence() {
      for (const relay of [direct, behindPooler]) {
        relay.redirect(null);
        relay.cut();
      }
      const endOthers = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
        WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()`;
      while ((await query(postgres.url, endOthers)).length > 0);
    },

    reopen: () => [direct, behindPooler].forEach((relay) => relay.redirect(postgres.port)),

    /** A physical copy that gets no more of the log. The returned function puts it in the primary's place. */
    async startLaggingCopy() {
      const directory = temporaryDirectory();
      await giveToAccount(directory);
      await copyFile(join(dataDirectory, "postgres-password"), join(directory, "postgres-password"));
      await run("pg_basebackup", [`--pgdata=${directory}/postgres`, "--checkpoint=fast", "--no-sync", "--no-manifest"]);
      const copy = await startEmbeddedPostgres({ dataDirectory: directory });
      onTestFinished(() => copy.stop());
      return async () => {
        await postgres.stop();
        await rm(dataDirectory, { recursive: true });
        [postgres, dataDirectory] = [copy, directory];
      };
    },
  };
}
