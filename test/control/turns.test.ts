import { setImmediate as settle } from "node:timers/promises";
import { expect, it, vi } from "vitest";
import { Turns } from "../../src/control/turns.js";
import { query } from "../support/database.js";
import { admit, ALL, burst, setUp } from "./support.js";
import postgres from "postgres";

const staying = (name: string) => ({ name, signal: new AbortController().signal });
const never = () => new Promise<void>(() => {});
const turnsOf = (places: number, more = {}) =>
  new Turns({ places, mostWaiting: 3, longestWaitMs: 60_000, what: "reads", ...more });

it("serves callers by turns, however many reads each has waiting", async () => {
  const turns = turnsOf(1);
  const order: string[] = [];
  await Promise.all([..."aaaabbc"].map((name) => turns.run(staying(name), () => settle(order.push(name)))));
  expect(order.join("")).toBe("abcabaa");
});

it("keeps the last place for another caller, and fills no other's queue", async () => {
  const turns = turnsOf(3);
  const leaving = new AbortController();
  const greedy = { name: "greedy", signal: leaving.signal };
  const work = vi.fn(never);
  const reads = Array.from({ length: 5 }, () => turns.run(greedy, work));
  await expect(turns.run(greedy, work)).rejects.toMatchObject({ code: "QUEUE_FULL" });
  expect(await turns.run(staying("modest"), async () => "served")).toBe("served");

  leaving.abort("gone");
  expect(await Promise.allSettled(reads.slice(2))).toEqual(Array(3).fill({ status: "rejected", reason: "gone" }));
  expect(work).toHaveBeenCalledTimes(2);
});

it("ends a wait that is too long with an error that may be retried", async () => {
  const turns = turnsOf(1, { longestWaitMs: 1 });
  void turns.run(staying("a"), never);
  await expect(turns.run(staying("b"), never)).rejects.toMatchObject({ code: "QUEUE_FULL", retryable: true });
});

it("admits while readers want more connections than there are", async () => {
  const { url, control, net } = await setUp();
  await admit(control, burst("first"));
  const blocker = postgres(url, { max: 1 });
  await blocker.unsafe("BEGIN; LOCK TABLE nodes");
  const reads = Array.from({ length: 60 }, (_, n) => control.for(staying(`reader ${n % 5}`)).nodes.page(net, ALL));
  try {
    await vi.waitUntil(
      async () =>
        (
          await query(
            url,
            "SELECT FROM pg_stat_activity WHERE wait_event = 'relation' AND datname = current_database()",
          )
        ).length >= 10,
      30_000,
    );
    expect((await admit(control, burst("second"))).verdict).toBe("ADMITTED");
  } finally {
    await blocker.end();
  }
  expect(await Promise.all(reads)).toHaveLength(60);
});
