import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import type { DecisionFilter, EntryFilter } from "../../src/control/index.js";
import { hashOf } from "../../src/store/ledger/hash.js";
import { query } from "../support/database.js";
import { admit, admitAll, ALL, burst, current, flowNames, names, setUp, wire } from "./support.js";

/** Entries: 1 creation, 2 `a`, 3 `b` by bob on the spur, 4 `huge` rejected, 5 release of `a`, 6 a group of `c` and `d`. */
async function withHistory() {
  const { url, control, net } = await setUp([wire("wire"), wire("spur")]);
  const a = await admit(control, burst("a"));
  await control.flows.admit("bob", { topology: "net", flow: burst("b", { path: ["spur"] }) });
  await sleep(5);
  const huge = await admit(control, burst("huge", { sources: 50 }));
  await sleep(5);
  await control.flows.release("bob", { topology: "net", flow: "a" });
  await control.flows.admitGroup("ada", { topology: "net", flows: [burst("c"), burst("d", { path: ["spur"] })] });
  return { url, control, net, a, huge };
}

/** Runs SQL as someone who can switch the triggers off. */
function tamper(url: string, sql: string) {
  return query(url, `SET session_replication_role = replica; ${sql}`);
}

describe("searching", () => {
  it("finds decisions and entries by each filter", async () => {
    const { control, net, huge } = await withHistory();
    const decided = async (filter: DecisionFilter) =>
      (await control.decisions.search(net, filter, ALL)).nodes.map(({ flowName }) => flowName).join();
    const entered = async (filter: EntryFilter) =>
      (await control.ledger.search(net, filter, ALL)).nodes.map(({ sequence }) => sequence).join();

    const cases: [DecisionFilter, string, string][] = [
      [{}, "d,c,huge,b,a", "6,5,4,3,2,1"],
      [{ flow: "a" }, "a", "5,2"],
      [{ actor: "bob" }, "b", "5,3"],
      [{ link: "spur" }, "d,b", "6,3,1"],
      [{ verdict: "REJECTED" }, "huge", "4"],
      [{ reason: "ALL_SLAS_MET", link: "wire" }, "c,a", "6,2"],
      [{ since: huge.decidedAt }, "d,c,huge", "6,5,4"],
      [{ until: huge.decidedAt }, "b,a", "3,2,1"],
      [{ flow: "' OR 1=1 --" }, "", ""],
    ];
    for (const [filter, decisions, entries] of cases)
      expect([await decided(filter), await entered(filter)]).toEqual([decisions, entries]);
    expect(await entered({ kind: "FLOW_ADMIT", oldestFirst: true })).toBe("2,3,4");
    await expect(decided({ since: new Date("0000-01-01T00:00:00Z") })).rejects.toMatchObject({ field: ["since"] });
    await expect(decided({ actor: "\0" })).rejects.toMatchObject({ field: ["actor"] });
  });

  it("keeps its place under writes, even inside a group", async () => {
    const { control, net } = await withHistory();
    const seen: string[] = [];
    for (let after: string | null = null, more = true; more;) {
      const page = await control.decisions.search(net, {}, { first: 1, after });
      seen.push(page.nodes[0].flowName);
      await admit(control, burst(`new-${seen.length}`));
      [after, more] = [page.endCursor, page.hasNextPage];
    }

    expect(seen).toEqual(["d", "c", "huge", "b", "a"]);
    expect(await (await control.ledger.search(net, { link: "spur" }, { first: 1 })).totalCount()).toBe(3);
  });
});

describe("the past", () => {
  it("shows flows, margins and decisions as of a revision or a time", async () => {
    const { control, net, huge } = await withHistory();
    const then = (await control.topologies.asOf(net, { time: huge.decidedAt }))!;

    expect(then).toMatchObject({ sequence: 4, revision: 3, historic: true });
    expect(await flowNames(control, then)).toEqual(["a", "b"]);
    expect((await control.flows.page(then, ALL, { link: "spur" })).nodes).toMatchObject([{ name: "b" }]);
    expect((await control.margins.analyses(then, ["b"]))[0]!.delaySeconds).toBeCloseTo(0.001, 6);
    expect((await control.margins.analyses(net, ["b"]))[0]!.delaySeconds).toBeCloseTo(0.002, 6);
    expect(await (await control.decisions.search(then, {}, ALL)).totalCount()).toBe(3);
    expect(await flowNames(control, (await control.topologies.asOf(net, { revision: 4 }))!)).toEqual(["b"]);
    expect(await control.topologies.asOf(net, { time: new Date(0) })).toBeNull();
    await expect(control.topologies.asOf(net, { revision: 99 })).rejects.toMatchObject({ code: "NOT_FOUND" });
  });

  it("confirms each decision by deciding again, and tells one that was falsified", async () => {
    const { url, control, net, a, huge } = await withHistory();
    await control.flows.update("ada", { topology: "net", flow: burst("c", { sources: 3 }) });
    await control.flows.admitGroup("ada", {
      topology: "net",
      flows: names(3).map((name) => burst(name, { sources: 3 })),
    });
    for (const decision of (await control.decisions.search(net, {}, ALL)).nodes) {
      expect(await control.decisions.verify(decision)).toMatchObject({
        agrees: true,
        fresh: { engineVersion: decision.engineVersion },
      });
    }

    const withBound = (delaySeconds: number, exact: boolean) =>
      control.decisions.verify({ ...a, analysis: { ...a.analysis!, delaySeconds, exact } });
    expect((await withBound(0.002, false)).agrees).toBe(true);
    expect((await withBound(0.002, true)).agrees).toBe(false);
    expect((await withBound(0.0009, false)).agrees).toBe(false);

    await tamper(url, `UPDATE ledger_entries SET text = replace(text, '"REJECTED"', '"ADMITTED"') WHERE sequence = 4`);
    const [forged] = await control.decisions.byIds([huge.id!]);
    expect(await control.decisions.verify(forged!)).toMatchObject({
      verdictAgrees: false,
      fresh: { verdict: "REJECTED" },
    });
  });
});

describe("the stored chain", () => {
  it("is refused any update, delete or truncation", async () => {
    const { url } = await setUp();
    for (const table of ["ledger_entries", "ledger_mentions", "decisions"]) {
      for (const sql of [`UPDATE ${table} SET sequence = 0`, `DELETE FROM ${table}`, `TRUNCATE ${table} CASCADE`]) {
        await expect(query(url, sql)).rejects.toThrow(/append-only/);
      }
    }
  });

  it("names the first entry whose rows were edited", async () => {
    const { url, control } = await withHistory();
    const verify = async () => control.ledger.verify(await current(control));
    expect(await verify()).toMatchObject({ valid: true, entryCount: 6, headHash: (await current(control)).headHash });

    // From the last entry backwards, so that each edit is the first fault.
    const edits: [number, string][] = [
      [6, "DELETE FROM ledger_entries WHERE sequence = 6"],
      [5, "DELETE FROM ledger_mentions WHERE sequence = 5 AND subject = 'FLOW'"],
      [4, "UPDATE decisions SET verdict = 'ADMITTED', reason = 'ALL_SLAS_MET' WHERE sequence = 4"],
      [3, "UPDATE ledger_entries SET actor = 'ada' WHERE sequence = 3"],
      [2, "DELETE FROM decisions WHERE sequence = 2"],
      [1, "UPDATE ledger_entries SET text = replace(text, '1Mbps', '9Mbps') WHERE sequence = 1"],
    ];
    for (const [sequence, sql] of edits) {
      await tamper(url, sql);
      expect(await verify()).toMatchObject({ valid: false, firstBadSequence: sequence, entryCount: sequence - 1 });
    }
  });

  it("names a flow whose own row was edited", async () => {
    const { url, control, net } = await setUp();
    await admit(control, burst("f", { sources: 5 }));
    await query(url, "UPDATE flows SET sources = 1");

    expect(await control.ledger.verify(net)).toMatchObject({
      valid: false,
      problem: expect.stringContaining('flow "f"'),
    });
  });

  it("shows a tail that was cut with care, given a hash kept elsewhere", async () => {
    const { url, control, net } = await setUp();
    await admitAll(control, [burst("a"), burst("b")]);
    const kept = (await current(control)).headHash;
    const [entry] = await control.ledger.bySequences(net, [2]);
    await tamper(
      url,
      `DELETE FROM ledger_entries WHERE sequence = 3; DELETE FROM decisions WHERE sequence = 3;
       DELETE FROM ledger_mentions WHERE sequence = 3; DELETE FROM flow_hops WHERE flow_name = 'b'; DELETE FROM flows WHERE name = 'b';
       UPDATE topologies SET sequence = 2, revision = 2, head_hash = '${hashOf(entry!.text)}',
         last_entry_at = '${entry!.recordedAt.toISOString()}'`,
    );

    expect((await control.ledger.verify(await current(control))).valid).toBe(true);
    expect(await control.ledger.verify(await current(control), kept)).toMatchObject({
      valid: false,
      problem: expect.stringContaining("cut"),
    });
    // To a running server this looks like a restore from backup, and it lets go of what it knew.
    expect(await admit(control, burst("b"))).toMatchObject({ verdict: "ADMITTED", sequence: 3 });
  });
});
