import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished } from "vitest";
import { pagesOf } from "../../src/api/common/pages-of.js";
import type { Control, EntryFilter, LedgerEntry, Page, PageRequest, Topology } from "../../src/control/index.js";
import { Database } from "../../src/store/database.js";
import { appendLike, renamed } from "../support/bulk-ledger.js";
import { query } from "../support/database.js";
import { admit, admitAll, burst, current, flowNames, open, setUp, wire } from "./support.js";

const SECRET = { snapshotSecret: "sealed" };
const PATIENT = { timeout: 60_000, interval: 100 };
const ROUNDS = 760;

/**
 * Entries 1 to 5 are the creation, an admission, its release, and two rejections. Then each round admits `r<round>`,
 * releases that of the round before, and rejects a flow: 2,284 entries and 1,522 revisions in all.
 */
async function withLongLedger() {
  const { url, control, net } = await setUp([wire("wire"), wire("spur")], SECRET);
  await admit(control, burst("model"));
  await control.flows.release("bob", { topology: "net", flow: "model" });
  await admit(control, burst("slow", { sources: 50 }));
  await control.flows.admit("bob", { topology: "net", flow: burst("fat", { sources: 2000, path: ["spur"] }) });
  const [admission, release, ...rejections] = (await control.ledger.bySequences(net, [2, 3, 4, 5])) as LedgerEntry[];
  const database = new Database(url, 60_000);
  onTestFinished(() => database.close());
  const rounds = Array.from({ length: ROUNDS }, (_, round) => [
    renamed(admission, `r${round}`),
    ...(round > 0 ? [renamed(release, `r${round - 1}`)] : []),
    rejections[round % 2],
  ]);
  for (const part of [rounds.slice(0, 20), rounds.slice(20, -20), rounds.slice(-20)]) {
    await appendLike(database, await current(control), part.flat());
    await sleep(5);
  }
  return { url, control, database, net: await current(control) };
}

async function withSnapshots() {
  const site = await withLongLedger();
  await site.control.ledger.rebuildSnapshots("net");
  await built(site.url);
  return site;
}

/** Of contents at revisions 500, 1,000 and 1,500, less one for the creation's second link, and of counts at entry 2,000. */
async function built(url: string) {
  const places = () =>
    query(
      url,
      "SELECT kind, CASE kind WHEN 'COUNTS' THEN sequence ELSE revision END AS at FROM snapshots ORDER BY 1, 2",
    );
  await expect.poll(async () => (await places()).map(({ at }) => at), PATIENT).toEqual([499, 999, 1499, 2000]);
}

/** Revision 4 admits r0, and then odd ones admit a flow and even ones release the one before it. */
function flowsOf(revision: number): string[] {
  const newest = Math.floor((revision - 3) / 2);
  return (revision % 2 === 1 ? [`r${newest - 1}`, `r${newest}`] : [`r${newest}`]).sort();
}

async function expectTruePast(control: Control, net: Topology, revisions = [5, 498, 499, 500, 999, 1200, 1522]) {
  for (const revision of revisions)
    expect(await flowNames(control, (await control.topologies.asOf(net, { revision }))!)).toEqual(flowsOf(revision));
}

function tamper(url: string, sql: string) {
  return query(url, `SET session_replication_role = replica; ${sql}`);
}

describe("snapshots", () => {
  it("are built unasked for a ledger that has none, and the past is the same with and without them", async () => {
    const { url, control, net } = await withLongLedger();
    await expectTruePast(open(url, SECRET), net, [5, 400]);
    await built(url);
    await expectTruePast(control, net);
    expect(await control.ledger.verify(net)).toMatchObject({ valid: true, entryCount: 2284 });

    // With the early entries spoilt, only a snapshot can give these answers.
    await tamper(url, "UPDATE ledger_entries SET text = 'spoilt' WHERE revision BETWEEN 2 AND 990");
    const other = open(url, SECRET);
    await expectTruePast(other, net, [999, 1200]);
    const [decision] = (await other.decisions.search(net, { flow: "r600" }, { first: 1 })).nodes;
    expect(await other.decisions.verify(decision)).toMatchObject({
      verdictAgrees: true,
      fresh: { delaySeconds: expect.closeTo(0.002, 6) },
    });
  });

  it("are never served if forged or stale, fail verification, and can be rebuilt", async () => {
    const { url, control, net } = await withSnapshots();
    const earlier = (column: string) => `${column} = (SELECT ${column} FROM snapshots WHERE revision = 499)`;
    const edits: [string, RegExp][] = [
      [`UPDATE snapshots SET ${earlier("body")} WHERE revision = 999`, /has a flow "r\d+" that is not/],
      [`UPDATE snapshots SET ${["body", "seal", "entry_hash"].map(earlier)} WHERE revision = 999`, /another history/],
      ["UPDATE snapshots SET body = 'junk', key_id = 'other' WHERE revision = 999", /has a body/],
      ["UPDATE snapshots SET due_at = 9999 WHERE revision = 999", /broken seal/],
      ["UPDATE snapshots SET sequence = 9999 WHERE revision = 999", /outside the ledger/],
    ];
    for (const [sql, problem] of edits) {
      await query(url, sql);
      expect(await control.ledger.verify(net)).toMatchObject({ valid: false, problem: expect.stringMatching(problem) });
      const other = open(url, SECRET);
      await expectTruePast(other, net, [1200]);
      await other.close();
      expect(await control.ledger.rebuildSnapshots("net")).toBeGreaterThanOrEqual(4);
      await built(url);
    }
    expect((await control.ledger.verify(net)).valid).toBe(true);
  });

  it("are not served when they are left from before a restore, though their seal is good", async () => {
    const { url: lostUrl } = await withSnapshots();
    const { url, net } = await withLongLedger();
    await tamper(url, "DELETE FROM snapshots; UPDATE ledger_entries SET text = replace(text, 'r248', 'restored')");
    const rows = await query(lostUrl, "SELECT json_agg(snapshots)::text AS json FROM snapshots");
    await query(url, "INSERT INTO snapshots SELECT * FROM json_populate_recordset(NULL::snapshots, $1::text::json)", [
      rows[0].json,
    ]);

    const control = open(url, SECRET);
    expect(await flowNames(control, (await control.topologies.asOf(net, { revision: 500 }))!)).toEqual(["restored"]);
  });

  it("are not made from a broken chain", async () => {
    const { url } = await withLongLedger();
    await tamper(url, "UPDATE ledger_entries SET text = replace(text, 'r300', 'forged')");
    const errors: unknown[] = [];
    await open(url, { ...SECRET, onError: (error) => errors.push(error) }).ledger.rebuildSnapshots("net");

    await expect.poll(() => errors.join(), PATIENT).toMatch(/No snapshot can be made past entry 904[^]*past entry 904/);
    expect(await query(url, "SELECT revision FROM snapshots")).toEqual([{ revision: 499 }]);
  });

  it("give every search the total that paging through it gives", async () => {
    const { url, control, net } = await withSnapshots();
    const [early, late] = (await control.ledger.bySequences(net, [65, 2280])).map((entry) => entry!.recordedAt);
    const filters: EntryFilter[] = [
      {},
      { verdict: "ADMITTED" },
      { verdict: "REJECTED", actor: "bob" },
      { reason: "OVERLOAD" },
      { reason: "OVERLOAD", verdict: "ADMITTED" },
      { link: "spur" },
      { link: "wire", verdict: "REJECTED", since: early, until: late },
      { since: late },
      { since: late, until: early },
      { flow: "fat" },
    ];
    const all = { first: 5000 };
    for (const topology of [net, (await control.topologies.asOf(net, { revision: 1450 }))!]) {
      for (const filter of filters) {
        const pages = [
          await control.decisions.search(topology, filter, all),
          await control.ledger.search(topology, filter, all),
          await control.ledger.search(topology, { ...filter, kind: "FLOW_RELEASE" }, all),
        ];
        for (const page of pages) expect(await page.totalCount(), JSON.stringify(filter)).toBe(page.nodes.length);
      }
    }

    // The rows before the snapshot are not counted again.
    await tamper(url, "DELETE FROM decisions WHERE sequence < 2000");
    expect(await (await control.decisions.search(net, {}, { first: 1 })).totalCount()).toBe(3 + 2 * ROUNDS);
  });
});

it("pages through a rare combination of filters, and reads only the stretches that hold one", async () => {
  const { url, control, net } = await setUp([wire("wire")], SECRET);
  for (const actor of ["ada", "bob"])
    await control.flows.admit(actor, { topology: "net", flow: burst("fat", { sources: 2000 }) });
  const [common, rare] = (await control.ledger.bySequences(net, [2, 3])) as LedgerEntry[];
  const wanted = [3, 1999, 2000, 2001, 6100, 8001, 8100];
  const database = new Database(url, 60_000);
  onTestFinished(() => database.close());
  for (let first = 4; first < 8200; first += 820) {
    const models = Array.from({ length: 820 }, (_, index) => (wanted.includes(first + index) ? rare : common));
    await appendLike(database, await current(control), models);
  }
  await control.ledger.rebuildSnapshots("net");
  await expect.poll(() => control.ledger.snapshotUsage(net), PATIENT).toMatchObject({ count: 4, lastSequence: 8000 });
  // Found only by a search that reads the stretch from 4,001 to 6,000.
  await tamper(
    url,
    "UPDATE decisions SET actor = 'bob' WHERE sequence = 4050; UPDATE ledger_entries SET actor = 'bob' WHERE sequence = 4050",
  );

  const filter = { actor: "bob", verdict: "REJECTED" } as const;
  const walk = async (search: (page: PageRequest) => Promise<Page<{ sequence: number | null }>>) => {
    const seen = [];
    for await (const nodes of pagesOf((page) => search({ ...page, first: 4 })))
      seen.push(...nodes.map(({ sequence }) => sequence));
    return seen;
  };
  expect(await walk((page) => control.decisions.search(net, filter, page))).toEqual(wanted.toReversed());
  expect(await walk((page) => control.ledger.search(net, filter, page))).toEqual(wanted.toReversed());
  expect(await walk((page) => control.ledger.search(net, { ...filter, oldestFirst: true }, page))).toEqual(wanted);
});

it("restarts and admits without reading the ledger", async () => {
  const { url, control, database } = await withSnapshots();
  await Promise.all([control.close(), database.close()]);
  await query(url, "ANALYZE");
  const rowsRead = async () => {
    // A connection reports its figures when it ends.
    const others = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()";
    await expect.poll(() => query(url, others), PATIENT).toEqual([]);
    const [{ rows }] = await query(
      url,
      `SELECT sum(seq_tup_read + idx_tup_fetch)::int AS rows FROM pg_stat_user_tables
       WHERE relname IN ('ledger_entries', 'ledger_mentions', 'decisions')`,
    );
    return rows;
  };
  const before = await rowsRead();
  const restarted = open(url, SECRET);
  expect(await admit(restarted, burst("next"), { idempotencyKey: "next" })).toMatchObject({ sequence: 2285 });
  await restarted.close();

  // Foreign keys look up the new entry.
  expect(before).toBeGreaterThan(2000);
  expect((await rowsRead()) - before).toBeLessThan(20);
});

describe("verification", () => {
  it("goes on from a kept hash, and finds every fault after it", async () => {
    const { url, control, net } = await withSnapshots();
    const { hash } = (await control.ledger.bySequences(net, [2100]))[0]!;
    const verify = (afterHash: string) => control.ledger.verify(net, null, afterHash);
    await tamper(url, "UPDATE ledger_entries SET text = 'spoilt' WHERE sequence = 10");

    expect(await verify(hash.toUpperCase())).toMatchObject({
      valid: true,
      continuedAfter: 2100,
      entryCount: 2284,
      headHash: net.headHash,
    });
    expect(await verify(net.headHash)).toMatchObject({ valid: true, continuedAfter: 2284 });
    expect(await verify("f".repeat(64))).toMatchObject({ valid: false, problem: expect.stringContaining("cut") });
    await expect(verify("f00")).rejects.toMatchObject({ field: ["afterHash"] });
    await query(url, "UPDATE flows SET sources = 2");
    expect((await verify(hash)).problem).toContain('flow "r759"');
    await tamper(url, "UPDATE ledger_entries SET actor = 'eve' WHERE sequence = 2101");
    expect(await verify(hash)).toMatchObject({ valid: false, firstBadSequence: 2101 });
    await tamper(url, "UPDATE ledger_entries SET text = text || ' ' WHERE sequence = 2100");
    expect((await verify(hash)).problem).toContain("does not match");
  });

  it("at length outlasts the deadline of reads, shows its progress, and stops when its caller leaves", async () => {
    const { url, net } = await withLongLedger();
    const control = open(url, { limits: { readDeadlineMs: 1 } });
    await expect(control.ledger.verify(net)).rejects.toMatchObject({ code: "DEADLINE_EXCEEDED" });
    const seen: number[] = [];
    const report = await control.ledger.verifyAtLength(net, {}, ({ entryCount }) => seen.push(entryCount));
    expect(report).toMatchObject({ valid: true, entryCount: 2284 });
    expect(seen).toEqual([250, 500, 750, 1000, 1250, 1500, 1750, 2000, 2250, 2284]);

    const leaving = new AbortController();
    const { ledger } = control.for({ name: "ada", signal: leaving.signal });
    await expect(ledger.verifyAtLength(net, {}, () => leaving.abort(new Error("left")))).rejects.toThrow("left");
  });
});

describe("old margin samples", () => {
  it("are thinned only if that is set, and each admitted flow keeps its newest", async () => {
    const { url, control } = await setUp();
    await admitAll(control, [burst("idle"), burst("busy")]);
    await control.close();
    await query(
      url,
      `DELETE FROM margin_samples;
       INSERT INTO margin_samples (topology_id, flow_name, revision, sampled_at, meets_sla, max_delay_seconds, exact, released_in)
       SELECT 1, name, days, now() - days * interval '1 day', true, 1, true, CASE name WHEN 'gone' THEN 3 END
       FROM (SELECT 'gone', 50 FROM generate_series(1, 2500)
         UNION ALL VALUES ('idle', 40), ('idle', 35), ('busy', 31), ('busy', 29), ('gone', 2), ('busy', 1)) sample (name, days)`,
    );
    const left = async () =>
      (await query(url, "SELECT flow_name || revision AS it FROM margin_samples ORDER BY id")).map(({ it }) => it);
    await current(open(url));
    expect(await left()).toHaveLength(2506);

    const thinning = open(url, { marginSampleDays: 30 });
    await expect.poll(left, PATIENT).toEqual(["idle35", "busy29", "gone2", "busy1"]);
    expect(await thinning.ledger.verify(await current(thinning))).toMatchObject({ valid: true, entryCount: 3 });
  });
});
