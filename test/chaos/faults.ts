import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import { expect } from "vitest";
import { query } from "../support/database.js";
import { temporaryDirectory } from "../support/temporary-directory.js";
import { type Deployment, STATEMENT_MS } from "./deployment.js";
import type { Draw, Load } from "./load.js";
import { type Entry, type Oracle, READ_LEDGER, replay } from "./oracle.js";

export interface Scene {
  deployment: Deployment;
  load: Load;
  oracle: Oracle;
  draw: Draw;
}

const LOCKS = [
  "SELECT FROM topologies FOR UPDATE",
  "LOCK ledger_entries IN SHARE MODE",
  "LOCK flows IN ACCESS EXCLUSIVE MODE",
];
const DEADLOCK = "40P01";

/** Each kind, with how often it comes in a round of 100. */
export const FAULTS: Record<string, [number, (scene: Scene) => Promise<unknown>]> = {
  "a server's connections are cut": [24, async ({ deployment, draw }) => deployment.relays[draw(2)].cut()],
  "the pooler's connections are cut": [14, async ({ deployment }) => deployment.behindPooler.cut()],
  "a commit is cut off": [10, (scene) => cutAtCommit(scene, "request")],
  "a commit's answer is cut off": [16, (scene) => cutAtCommit(scene, "answer")],
  "a lock is held briefly": [11, (scene) => holdLock(scene, 50)],
  "a lock is held past the time-out": [3, (scene) => holdLock(scene, STATEMENT_MS + 100)],

  "a proxy stops forwarding": [
    3,
    async ({ deployment, load, draw }) => {
      deployment.relays[draw(2)].stall();
      await load.progress(4);
    },
  ],

  "a commit hangs, and arrives late": [
    3,
    async (scene) => {
      const { deliver } = await catchCommit(scene, "request");
      await scene.load.progress(4);
      await deliver().catch(() => {});
    },
  ],

  "kill -9 of a server": [
    3,
    async ({ deployment, load, draw }) => {
      await load.subscribersCatchUp();
      await deployment.killServer(draw(2));
    },
  ],

  "a restart of Postgres": [
    2,
    ({ deployment }) =>
      deployment.restartPostgres(async () => {
        expect((await deployment.servers[0].get("/readyz")).status).toBe(503);
        for (const server of deployment.servers) expect((await server.get("/healthz")).status).toBe(200);
      }),
  ],

  // When one of its processes is killed, Postgres aborts them all and recovers from its log.
  "a crash of Postgres": [
    2,
    async ({ deployment }) => {
      const checkpointer = "SELECT pid FROM pg_stat_activity WHERE backend_type = 'checkpointer'";
      const [{ pid }] = await query(deployment.url(), checkpointer);
      process.kill(pid, "SIGKILL");
      while (((await query(deployment.url(), checkpointer).catch(() => []))[0]?.pid ?? pid) === pid) await sleep(50);
    },
  ],

  "a restore of a dump": [
    3,
    async (scene) => {
      const { run, url } = scene.deployment;
      const dump = join(temporaryDirectory(), "dump");
      await run("pg_dump", ["--format=custom", "--compress=0", "--no-sync", `--file=${dump}`]);
      await loseBehindFence(scene, async () => {
        await query(url(), "DROP SCHEMA public CASCADE; CREATE SCHEMA public");
        await run("pg_restore", ["--single-transaction", dump]);
      });
    },
  ],

  "a restore under open connections": [3, restoreInPlace],
  "a failover to a copy that lags": [
    3,
    async (scene) => loseBehindFence(scene, await scene.deployment.startLaggingCopy()),
  ],
};

/** Servers that contend append in transactions. Other commits, as of margin samples, are let through. */
async function catchCommit({ deployment, load, draw }: Scene, what: "request" | "answer") {
  const relay = deployment.relays[draw(2)];
  const deliver = relay.stallAt("COMMIT\0", what, "append_to_ledger");
  await load.until("a commit", () => !relay.isWaiting());
  return { relay, deliver };
}

async function cutAtCommit(scene: Scene, what: "request" | "answer") {
  const { relay, deliver } = await catchCommit(scene, what);
  if (what === "answer") await deliver().catch(() => {});
  relay.cut();
}

async function inSession(url: string, work: (sql: postgres.Sql) => Promise<unknown>) {
  const sql = postgres(url, { max: 1, onnotice: () => {} });
  await work(sql).finally(() => sql.end());
}

function holdLock({ deployment, draw }: Scene, milliseconds: number) {
  return query(deployment.url(), `${LOCKS[draw(LOCKS.length)]}; SELECT pg_sleep(${milliseconds / 1000})`);
}

/** Checks the ledger on both sides of a loss, which comes once both servers have answered more. */
async function aroundLoss({ load }: Scene, lose: () => Promise<string[]>) {
  await load.progress(3);
  await load.verify("what is new");
  load.releaseLater(await lose());
  await Promise.all([load.verify("all"), load.subscribersCatchUp()]);
}

function loseBehindFence(scene: Scene, lose: () => Promise<void>) {
  const { deployment, oracle } = scene;
  return aroundLoss(scene, async () => {
    await deployment.fence();
    const before = await readLedger(deployment.url());
    await lose();
    const live = oracle.noteLoss(before, await readLedger(deployment.url()));
    deployment.reopen();
    return live;
  });
}

/** No connection breaks, so nothing warns the servers. Writers wait at the lock, and go on in another history. */
function restoreInPlace(scene: Scene) {
  return inSession(scene.deployment.url(), async (sql) => {
    const tables = (await sql`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`).map((row) => row.tablename);
    const forEach = (step: (table: string) => string) => tables.map(step).join(";");
    const save = forEach((table) => `CREATE TEMP TABLE saved_${table} AS TABLE ${table}`);
    const putBack = forEach((table) => `DELETE FROM ${table}; INSERT INTO ${table} TABLE saved_${table}`);
    await sql.begin("ISOLATION LEVEL REPEATABLE READ", (step) => step.unsafe(save));
    const restore = (): Promise<string[]> =>
      sql
        .begin(async (step) => {
          await step.unsafe("SET LOCAL session_replication_role = replica; LOCK topologies IN EXCLUSIVE MODE");
          const before = await step.unsafe<Entry[]>(READ_LEDGER);
          await step.unsafe(putBack);
          return { before, after: await step.unsafe<Entry[]>(READ_LEDGER) };
        })
        .then(({ before, after }) => scene.oracle.noteLoss([...before], [...after]))
        .catch((error) => (error.code === DEADLOCK ? restore() : Promise.reject(error)));
    await aroundLoss(scene, restore);
  });
}

/** The ledger of a database at rest, whose table of flows must agree with it. */
export async function readLedger(url: string): Promise<Entry[]> {
  const ledger = await query(url, READ_LEDGER);
  const flows = await query(url, "SELECT name FROM flows");
  expect(flows.map(({ name }) => name).sort()).toEqual(replay(ledger).sort());
  return ledger;
}
