import { describe, expect, it, vi } from "vitest";
import { freshDatabase, query } from "../support/database.js";
import { rewindPoint } from "../support/rewind.js";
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
  setUp,
  wire,
  WORST_CASE,
} from "./support.js";

const LOST = { code: "UNAVAILABLE", message: expect.stringContaining("lost entries") };

describe("after a restore under a running server", () => {
  it.each([
    ["an admission", {}],
    ["a dry run", { dryRun: true }],
    ["a key that the other topology has used", { idempotencyKey: "k" }],
  ])("%s does not reach the topology that took its id", async (_, more) => {
    const url = await freshDatabase();
    const control = open(url);
    const rewind = await rewindPoint(url);
    const net = await control.topologies.create("ada", { name: "net", links: [wire("wire")] });
    await admit(control, burst("f"));
    await rewind();
    const other = await control.topologies.create("ada", { name: "other", links: [wire("wire")] });
    await admit(control, burst("g"), { topology: "other", idempotencyKey: "k" });
    expect(other.id).toBe(net.id);

    await expect(admit(control, burst("h"), more)).rejects.toMatchObject({ code: "NOT_FOUND" });
    await expect(control.margins.summary(net)).rejects.toMatchObject(LOST);
    expect(await control.ledger.verify(other)).toMatchObject({ valid: true, entryCount: 2 });

    await control.topologies.create("ada", { name: "net", links: [wire("wire")] });
    expect(await admit(control, burst("h"))).toMatchObject({ topology: "net", sequence: 2 });
  });

  it("finds a topology that another server made again under a new id", async () => {
    const url = await freshDatabase();
    const [control, second] = [open(url), open(url)];
    const rewind = await rewindPoint(url);
    await control.topologies.create("ada", { name: "net", links: [wire("wire")] });
    await admit(control, burst("f"));
    await rewind();
    await expect(admit(control, burst("g"))).rejects.toMatchObject({ code: "NOT_FOUND" });
    for (const name of ["other", "net"]) await second.topologies.create("ada", { name, links: [wire("wire")] });

    await admit(control, burst("g"));
    expect(await flowNames(control, await current(control))).toEqual(["g"]);
  });

  it("tokens, targets, margins, the past and free capacity are those of the new history", async () => {
    const { url, control } = await setUp();
    const rewind = await rewindPoint(url);
    const { secret } = await control.tokens.create("ada", { name: "noc", role: "VIEWER" });
    await control.slaTargets.create("ada", { name: "gold", sla: WORST_CASE });
    await admit(control, onTarget("old", "gold"));
    const read = async () => {
      const net = await current(control);
      const then = (await control.topologies.asOf(net, { revision: 2 }))!;
      const [{ delaySeconds }] = (await control.margins.page(net, {}, { first: 1 })).nodes;
      return [
        await flowNames(control, then),
        Math.round(delaySeconds! * 1000),
        await control.tokens.authenticate(secret),
      ];
    };
    expect(await read()).toMatchObject([["old"], 1, { name: "noc" }]);

    await rewind();
    await admit(open(url), burst("new", { sources: PLACES }));
    expect(await read()).toEqual([["new"], PLACES, null]);
    await expect(admit(control, onTarget("late", "gold"))).rejects.toMatchObject({ field: ["flow", "slaTarget"] });
    expect((await admit(control, burst("late"))).verdict).toBe("REJECTED");
  });
});

describe("after a failover that loses the last entries", () => {
  it.each([0, 2, 3, 5])("a subscriber who saw three of them is told, though %i others follow", async (count) => {
    const { url, control, net } = await setUp();
    const decisions = await control.events.decisions(net);
    const rewind = await rewindPoint(url);
    for (const { id } of await admitAll(
      control,
      names(3).map((name) => burst(name)),
    ))
      expect((await decisions.next()).value.id).toBe(id);
    await rewind();
    await admitAll(
      control,
      names(count, "g").map((name) => burst(name)),
    );

    await expect(decisions.next()).rejects.toMatchObject(LOST);
  });

  it("a subscriber who saw none of them goes on", async () => {
    const { url, control, net } = await setUp();
    const decisions = await control.events.decisions(net);
    const rewind = await rewindPoint(url);
    await admit(control, burst("lost"));
    await rewind();
    await admit(control, burst("kept"));

    expect((await decisions.next()).value.flowName).toBe("kept");
    await decisions.return!();
  });

  it.each(["entries and samples", "samples alone"])("a subscriber to margins is told of lost %s", async (lost) => {
    const { url, control, net } = await setUp();
    const samples = await control.events.marginChanges(net);
    const rewind = await rewindPoint(url);
    await admit(control, burst("f"));
    expect((await samples.next()).value.flowName).toBe("f");
    if (lost === "samples alone") await query(url, "TRUNCATE margin_samples RESTART IDENTITY");
    else await rewind();
    await admit(control, burst("g"));
    await vi.waitUntil(async () => (await query(url, "SELECT FROM margin_samples")).length > 0, 30_000);

    await expect(samples.next()).rejects.toMatchObject(LOST);
  });
});
