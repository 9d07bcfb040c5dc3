import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, expect, it, vi } from "vitest";
import { Database } from "../../src/store/database.js";
import { appendToLedger } from "../../src/store/ledger/append.js";
import { sealEntry } from "../../src/store/ledger/entry-text.js";
import { query } from "../support/database.js";
import { admit, ALL, burst, current, setUp, wire } from "./support.js";

const DECADE_MS = 10 * 365 * 86_400_000;
const trueNow = Date.now;

afterEach(() => void vi.useRealTimers());

function setClock(offsetMs: number) {
  vi.useFakeTimers({ toFake: ["Date"], now: trueNow() + offsetMs, shouldAdvanceTime: true });
}

it.each([DECADE_MS, -DECADE_MS])(
  "records true times on a server whose clock jumps by %i ms, and back",
  async (offsetMs) => {
    const start = trueNow();
    const { control, net } = await setUp();
    const times = [(await admit(control, burst("before"))).decidedAt];
    setClock(offsetMs);
    times.push((await admit(control, burst("during"))).decidedAt);
    const other = await control.topologies.create("ada", { name: "other", links: [wire("wire")] });
    await control.tokens.create("ada", { name: "noc", role: "VIEWER" });
    const token = await control.tokens.revoke("ada", "noc");
    times.push(other.createdAt, other.lastEntryAt, token.createdAt, token.revokedAt!);
    vi.useRealTimers();
    times.push((await admit(control, burst("after"))).decidedAt);

    for (const time of times) expect(time.getTime()).toSatisfy((ms) => ms > start - 5000 && ms < trueNow() + 5000);
    for (const topology of [net, other]) expect((await control.ledger.verify(topology)).valid).toBe(true);
  },
);

it("lets a token expire by the database's clock", async () => {
  const { url, control } = await setUp();
  const { secret } = await control.tokens.create("ada", {
    name: "t",
    role: "VIEWER",
    expiresAt: new Date(trueNow() + 3.6e6),
  });
  setClock(DECADE_MS);
  expect(await control.tokens.authenticate(secret)).toMatchObject({ name: "t" });
  await query(url, "UPDATE tokens SET expires_at = now() - interval '1 second'");
  setClock(-DECADE_MS);
  expect(await control.tokens.authenticate(secret)).toBeNull();
});

it("goes on with true times after an entry from the future, and finds moments on both sides of it", async () => {
  const { url, control, net } = await setUp();
  const before = await admit(control, burst("before"));
  const future = new Date(trueNow() + DECADE_MS);
  const origin = { kind: "LINK_REPORT", actor: "ada", idempotencyKey: null, request: {} } as const;
  const outcome = { explanation: "", effect: {}, decisions: [], consequences: null, flowNames: [], linkNames: [] };
  const entries = [sealEntry("net", await current(control), origin, outcome, future)];
  const database = new Database(url, 60_000);
  await appendToLedger(database.db, { topologyId: net.id, entries, slaTargets: [] }).finally(() => database.close());
  await sleep(5);
  const after = await admit(control, burst("after"));
  await sleep(5);
  const last = await admit(control, burst("last"));
  expect(last.decidedAt.getTime()).toBeLessThan(trueNow() + 5000);

  const now = await current(control);
  const sequenceAt = async (time: Date) => (await control.topologies.asOf(now, { time }))?.sequence;
  const moments = [new Date(0), before.decidedAt, after.decidedAt, last.decidedAt, future];
  expect(await Promise.all(moments.map(sequenceAt))).toEqual([undefined, 2, 4, 5, 5]);
  const found = async (filter: object) =>
    (await control.decisions.search(now, filter, ALL)).nodes.map(({ flowName }) => flowName);
  expect(await found({ since: after.decidedAt })).toEqual(["last", "after"]);
  expect(await found({ until: new Date(future.getTime() + 1) })).toEqual(["last", "after", "before"]);
  expect(await control.ledger.verify(now)).toMatchObject({ valid: true, entryCount: 5 });
  await query(url, "SET session_replication_role = replica; UPDATE topologies SET clock_steps = '{}'");
  expect(await control.ledger.verify(now)).toMatchObject({ valid: false, firstBadSequence: 4 });
});
