import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import { expect, onTestFinished, test, vi } from "vitest";
import type { Control } from "../../../src/control/index.js";
import { Database } from "../../../src/store/database.js";
import { startRelay } from "../../chaos/relay.js";
import { admit, burst, current, flowNames, names, open, PLACES, setUp } from "../../control/support.js";
import { alterDatabase, query } from "../../support/database.js";
import { testWith } from "../../support/installed.js";
import { startPooler } from "../../support/pooler.js";

const HASTY = { statementMs: 1500 };
const UNAVAILABLE = { code: "UNAVAILABLE", retryable: true };
const WAITING = "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";

const eventually = <T>(check: () => Promise<T>) => vi.waitFor(check, { timeout: 60_000, interval: 100 });
const becomesReady = (control: Control) => eventually(async () => expect(await control.obstacle()).toBeNull());

async function relayed(direct: string) {
  const url = new URL(direct);
  const relay = await startRelay(Number(url.port));
  onTestFinished(relay.close);
  url.port = String(relay.port);
  return { relay, url: url.href };
}

async function expectToOutlastLock(lock: string, through: (url: string) => string | Promise<string>) {
  const { url } = await setUp();
  const control = open(await through(url), { databaseLimits: HASTY });
  await eventually(() => admit(control, burst("a")));
  const sql = postgres(url);
  onTestFinished(() => sql.end());
  await sql.begin(async (holding) => {
    await holding.unsafe(lock);
    const answers = await Promise.allSettled(names(100).map((name) => admit(control, burst(name))));
    expect(answers).toMatchObject(names(100).map(() => ({ reason: UNAVAILABLE })));
    expect(control.statistics().commitFailures, "those in the queue fail with the first").toBe(1);
    await eventually(async () => expect((await control.obstacle())?.reason).toMatch(/holds a lock/));
    await eventually(async () => expect(await query(url, WAITING)).toEqual([]));
  });
  await becomesReady(control);
  expect(await admit(control, burst("b"))).toMatchObject({ verdict: "ADMITTED", sequence: 3 });
}

test.each(["SELECT FROM topologies FOR UPDATE", "LOCK TABLE ledger_entries IN SHARE MODE"])(
  "an uncommitted %s fails admissions and readiness, and leaves nothing waiting",
  (lock) => expectToOutlastLock(lock, (url) => url),
);

testWith("pgbouncer")("so does a lock behind a pooler", () =>
  expectToOutlastLock("SELECT FROM topologies FOR UPDATE", (url) => startPooler(url, { pool_mode: "transaction" })),
);

test("when all open connections hang, it costs one request", async () => {
  const { relay, url } = await relayed((await setUp()).url);
  const control = open(url, { databaseLimits: HASTY });
  await Promise.all(names(5).map(() => current(control)));
  relay.stall();
  expect(await control.obstacle()).not.toBeNull();
  expect((await admit(control, burst("f"))).verdict).toBe("ADMITTED");
  expect(await control.obstacle()).toBeNull();
});

test.each(["answer", "request"] as const)("a commit whose %s is held up is made once", async (held) => {
  const { url: direct, control: other, net } = await setUp();
  const { relay, url } = await relayed(direct);
  const control = open(url, { databaseLimits: HASTY });
  const request = () => admit(control, burst("all", { sources: PLACES }), { idempotencyKey: "k" });
  const release = relay.stallAt("append_to_ledger", held);

  await expect(request()).rejects.toMatchObject(UNAVAILABLE);
  expect(await flowNames(other, net)).toEqual(held === "answer" ? ["all"] : []);
  expect(await request()).toMatchObject({ verdict: "ADMITTED", sequence: 2 });
  await release();
  expect((await admit(control, burst("more"))).verdict).toBe("REJECTED");
  expect(await other.ledger.verify(await current(other))).toMatchObject({ valid: true, entryCount: 3 });
});

test("a transaction keeps its locks while it works, and loses them when it is cut off", async () => {
  const { url: direct, control } = await setUp();
  const { relay, url } = await relayed(direct);
  const database = new Database(url, 60_000, HASTY);
  onTestFinished(() => database.close());
  const cutOff = database.transaction(async (db) => {
    await db.$executeRaw`SELECT FROM topologies FOR NO KEY UPDATE`;
    await sleep(2 * HASTY.statementMs);
    await expect(query(direct, "SELECT FROM topologies FOR UPDATE NOWAIT")).rejects.toThrow(/could not obtain lock/);
    expect(await control.obstacle(), "another server's turn is no obstacle").toBeNull();
    relay.stall();
    expect((await admit(control, burst("f"))).verdict).toBe("ADMITTED");
  });
  await expect(cutOff).rejects.toMatchObject(UNAVAILABLE);
});

test("a read-only database is not ready until it can write again", async () => {
  const { url, control } = await setUp();
  await alterDatabase(url, "SET default_transaction_read_only = on");
  await query(
    url,
    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()",
  );
  await eventually(async () => expect((await control.obstacle())?.reason).toMatch(/read-only/));
  await expect(admit(control, burst("f"))).rejects.toMatchObject(UNAVAILABLE);
  await Promise.all(names(5).map(() => current(control)));

  await alterDatabase(url, "RESET default_transaction_read_only");
  await becomesReady(control);
  await Promise.all(names(5).map(() => current(control)));
  expect((await admit(control, burst("f"))).verdict).toBe("ADMITTED");
});
