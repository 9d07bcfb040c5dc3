import { mock } from "jest-mock-extended";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { ServiceError } from "../../src/control/index.js";
import { ThreadPool } from "../../src/control/worker/thread-pool.js";
import { query } from "../support/database.js";
import {
  admit,
  admitAll,
  burst,
  current,
  flowNames,
  names,
  onTarget,
  open,
  PLACES,
  routed,
  setUp,
  TRIANGLE,
  wire,
  WORST_CASE,
} from "./support.js";
import type * as Append from "../../src/store/ledger/append.js";

const ledger = vi.hoisted(() => ({}) as { real: typeof Append; faulty?: typeof Append });
vi.mock("../../src/store/ledger/append.js", async (original) => {
  ledger.real = await original();
  return {
    appendToLedger: (db, batch) => (ledger.faulty ?? ledger.real).appendToLedger(db, batch),
  } satisfies typeof Append;
});
afterEach(() => delete ledger.faulty);

function injectFault() {
  const faulty = mock<typeof Append>();
  faulty.appendToLedger.mockImplementation(ledger.real.appendToLedger);
  ledger.faulty = faulty;
  return faulty.appendToLedger;
}

describe("a commit that goes wrong", () => {
  it("admits nothing and leaves no trace in memory", async () => {
    const { control, net } = await setUp();
    await admit(control, burst("a"));
    injectFault().mockRejectedValueOnce(new Error("disk full"));

    await expect(admit(control, burst("lost", { sources: PLACES - 1 }))).rejects.toThrow("disk full");
    expect((await control.margins.analyses(net, ["a", "lost"])).map((each) => each?.delaySeconds)).toEqual([
      expect.closeTo(0.001, 6),
      undefined,
    ]);
    expect(await admit(control, burst("b", { sources: PLACES - 1 }))).toMatchObject({
      verdict: "ADMITTED",
      sequence: 3,
    });
  });

  it("is found again by its key if only the answer was lost", async () => {
    const { control } = await setUp();
    injectFault().mockImplementationOnce(async (db, batch) => {
      await ledger.real.appendToLedger(db, batch);
      throw new ServiceError("The connection broke.", "UNAVAILABLE");
    });
    const request = () => admit(control, burst("all", { sources: PLACES }), { idempotencyKey: "k" });

    await expect(request()).rejects.toMatchObject({ retryable: true });
    expect(await request()).toMatchObject({ verdict: "ADMITTED", sequence: 2 });
    expect((await admit(control, burst("more"))).verdict).toBe("REJECTED");
  });

  it("shows no reader an admission that is still being written", async () => {
    const { url, control, net } = await setUp();
    let reading: Promise<unknown> | undefined;
    injectFault().mockImplementationOnce(async () => {
      reading = control.margins.analyses(net, ["f"]);
      await query(url, "SELECT pg_sleep(0.1)");
      throw new Error("disk full");
    });

    await expect(admit(control, burst("f"))).rejects.toThrow("disk full");
    expect(await reading).toEqual([null]);
  });

  it("cannot be one that Postgres has yet to flush, whatever the database's setting", async () => {
    const { url } = await setUp();
    await query(
      url,
      `ALTER DATABASE "${new URL(url).pathname.slice(1)}" SET synchronous_commit = off;
      CREATE TABLE at_commit (setting text);
      CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN INSERT INTO at_commit VALUES (current_setting('synchronous_commit')); RETURN NULL; END $$;
      CREATE CONSTRAINT TRIGGER note AFTER INSERT ON ledger_entries INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION note()`,
    );
    await admit(open(url), burst("f"));

    expect(await query(url, "SELECT setting FROM at_commit")).toEqual([{ setting: "on" }]);
  });

  it("fails only the request that the database refuses, not its batch", async () => {
    const { url, control, net } = await setUp();
    await query(url, "ALTER TABLE flows ADD CHECK (name <> 'f03')");
    const results = await Promise.allSettled(names(6).map((name) => admit(control, burst(name))));

    expect(results.map(({ status }) => status === "rejected")).toEqual(names(6).map((name) => name === "f03"));
    expect(await flowNames(control, net)).toEqual(names(6).filter((name) => name !== "f03"));
    expect((await control.ledger.verify(await current(control))).entryCount).toBe(6);
  });
});

describe("a worker thread", () => {
  const endless = { maxEvents: 200_000_000 };
  const poisson = burst("p", { traffic: { poisson: { rate: "500kbps" } }, packetSize: "1kb", sla: null });

  it("is ended at the deadline, and another takes its place", async () => {
    const { url, control, net } = await setUp();
    await admit(control, poisson);
    const hurried = open(url, { limits: { analysisDeadlineMs: 2000 } });

    await expect(hurried.analyses.simulateStored(net, "p", endless)).rejects.toMatchObject({
      code: "DEADLINE_EXCEEDED",
      retryable: false,
    });
    expect(await hurried.margins.analyses(net, ["p"], true)).toEqual([null]);
    expect(hurried.statistics()).toMatchObject({ deadlinesExceeded: 1, stateLoads: 2 });
  });

  it("admits nothing when it runs out of time", async () => {
    const { url, control, net } = await setUp();
    const hurried = open(url, { limits: { analysisDeadlineMs: 1 } });

    await expect(
      hurried.flows.admitGroup("ada", { topology: "net", flows: names(PLACES).map((name) => burst(name)) }),
    ).rejects.toMatchObject({ code: "DEADLINE_EXCEEDED" });
    expect(await current(control)).toEqual(net);
  });

  it("records a link's failure even when moving its flows runs out of time", async () => {
    const { url, control } = await setUp(TRIANGLE);
    await admit(open(url), routed("f"));
    const { runOnCopy } = ThreadPool.prototype;
    let overruns = 1;
    const spy = vi.spyOn(ThreadPool.prototype, "runOnCopy").mockImplementation(function (
      this: ThreadPool,
      sync,
      task,
      input,
    ) {
      if (task === "judge" && overruns-- > 0) return Promise.reject(new ServiceError("Too long.", "DEADLINE_EXCEEDED"));
      return runOnCopy.call(this, sync, task, input) as never;
    });
    onTestFinished(() => spy.mockRestore());

    const report = await control.topologies.reportLinks("ada", {
      topology: "net",
      links: [{ link: "ab", down: true }],
    });
    expect(report).toMatchObject({ accepted: true, revision: 3, moved: [], stranded: ["f"] });
    expect((await admit(control, burst("late", { path: ["ab"] }))).reason).toBe("NO_ROUTE");
    const net = await current(control);
    expect((await control.margins.summary(net)).violatedFlowCount).toBe(1);
    expect((await control.ledger.verify(net)).valid).toBe(true);
  });

  it("keeps no admission, margin or other topology waiting behind a heavy job", async () => {
    const { control, net } = await setUp();
    const calm = await control.topologies.create("ada", { name: "calm", links: [wire("wire")] });
    await admit(control, poisson);
    for (const topology of [net, calm]) await control.margins.curves(topology, "none");
    let running = true;
    control.analyses
      .simulateStored(net, "p", endless)
      .catch(() => {})
      .finally(() => (running = false));

    for (let turn = 0; turn < 3; turn++) expect((await control.flows.headroom(calm, burst("f"))).count).toBe(PLACES);
    expect((await admit(control, burst("background", { sla: null }))).verdict).toBe("ADMITTED");
    expect((await control.margins.summary(net)).flowCount).toBe(2);
    expect(running).toBe(true);
  });

  it("is found for margins and an SLA target's edit while long analyses take all of theirs", async () => {
    const { control, net } = await setUp(undefined, { limits: { maxWorkers: 1 } });
    await control.slaTargets.create("ada", { name: "gold", sla: WORST_CASE });
    await admit(control, onTarget("f", "gold"));
    let running = true;
    control.analyses
      .simulate({ links: [wire("wire")], flows: [poisson] }, "p", endless)
      .catch(() => {})
      .finally(() => (running = false));

    const sla = { ...WORST_CASE, maxDelay: "5ms" };
    expect((await control.slaTargets.update("ada", { name: "gold", sla })).accepted).toBe(true);
    expect((await control.margins.summary(net)).tightestMargin?.marginSeconds).toBeCloseTo(0.004, 6);
    expect(running).toBe(true);
  });

  it("keeps only so many topologies, and loads the others again", async () => {
    const { control } = await setUp(undefined, { limits: { maxCachedTopologies: 1, maxWorkers: 1 } });
    await control.topologies.create("ada", { name: "second", links: [wire("wire")] });
    const verdicts = [];
    for (const name of ["a", "b"]) {
      for (const topology of ["net", "second"])
        verdicts.push(...(await admitAll(control, [burst(name, { sources: 6 })], { topology })));
    }

    expect(verdicts.map(({ verdict }) => verdict)).toEqual(["ADMITTED", "ADMITTED", "REJECTED", "REJECTED"]);
    expect(control.statistics().stateLoads).toBeGreaterThanOrEqual(4);
  });
});
