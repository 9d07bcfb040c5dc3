import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { query } from "../support/database.js";
import { startApi, type TestApi } from "../support/test-api.js";
import { bucket, file, ONE_LINK, tailbound } from "./tailbound.js";

const REJECTIONS = 205;

let api: TestApi;
beforeAll(async () => {
  api = await startApi();
  await api.mutate("topologyCreate", { name: "net", links: ONE_LINK }, "topology { name }");
  const admit = (flow: object) => api.mutate("flowAdmit", { topology: "net", flow }, "decision { id }");
  await admit(bucket("=1+1", 15));
  // More than one page of them.
  await Promise.all(
    Array.from({ length: REJECTIONS }, (_, index) => admit(bucket(`late-${index}`, 10, { sla: null }))),
  );
});
afterAll(() => api.stop());

describe("decisions and explain", () => {
  it("lists and filters decisions across pages", async () => {
    const rejected = (await tailbound(api, "decisions -t net --verdict rejected --since 1h --limit all --json")).json();
    expect(new Set(rejected.map((decision: any) => decision.flowName)).size).toBe(REJECTIONS);
    const table = await tailbound(api, "decisions -t net --reason all-slas-met");
    expect(table.out).toMatch(/^TIME .*\n\S+ \S+Z +=1\+1 +ADMITTED +ALL_SLAS_MET +15 ms +admin +\S+\n$/);
  });

  it("explains a decision by its flow or by its id, and verifies it", async () => {
    const byFlow = await tailbound(api, "explain late-0 -t net --verify");
    expect(byFlow.code).toBe(0);
    expect(byFlow.out).toMatch(/^Rejected: .* from 15 ms to 25 ms[^]*would have broken:\n.*\n=1\+1 +25 ms/);
    const [, id] = /Decision +(\S+),/.exec(byFlow.out)!;
    expect((await tailbound(api, `explain ${id} --verify --json`)).json()).toMatchObject({
      flowName: "late-0",
      verification: { agrees: true },
    });
    expect(await tailbound(api, "explain late-0")).toMatchObject({
      code: 1,
      err: expect.stringContaining("--topology"),
    });
  });
});

describe("token", () => {
  it("makes a token that works within its role until it is revoked", async () => {
    const made = await tailbound(api, "token create wall --role viewer -t net --expires 30d");
    const viewer = { url: api.url, token: made.out.trim() };
    expect((await tailbound(viewer, "margins -t net")).code).toBe(0);
    expect(await tailbound(viewer, "release =1+1 -t net")).toMatchObject({
      code: 1,
      err: expect.stringContaining("OPERATOR"),
    });
    const listed = await tailbound(api, "token list");
    expect(listed.out).toMatch(/\nwall +VIEWER +net +\d{4}-/);
    expect(listed.out).not.toContain(viewer.token);
    await tailbound(api, "token revoke wall");
    expect(await tailbound(viewer, "margins -t net")).toMatchObject({
      code: 1,
      err: expect.stringContaining("TAILBOUND_TOKEN"),
    });
  });
});

describe("audit", () => {
  it("exports JSON Lines that verify without a server, to the same head", async () => {
    const online = (await tailbound(api, "audit verify -t net --json")).json();
    expect(online).toMatchObject({ valid: true, entryCount: REJECTIONS + 2 });
    const path = file("ledger.jsonl", "");
    await tailbound(api, "audit export -t net -o", path);
    expect((await tailbound(null, `audit verify --json --head ${online.headHash}`, path)).json()).toEqual(online);
  });

  it("goes on from a kept hash, on the server and in a file", async () => {
    const path = file("ledger.jsonl", "");
    await tailbound(api, "audit export -t net -o", path);
    const { hash } = JSON.parse(readFileSync(path, "utf8").split("\n")[99]);
    const online = (await tailbound(api, `audit verify -t net --json --after ${hash}`)).json();
    expect(online).toMatchObject({ valid: true, continuedAfter: 100, entryCount: REJECTIONS + 2 });
    expect((await tailbound(null, `audit verify --json --after ${hash}`, path)).json()).toEqual(online);
    const { data } = await api.request(
      `{ topology(name: "net") { ledgerVerification(afterHash: "${hash}") { continuedAfter } } }`,
    );
    expect(data.topology.ledgerVerification.continuedAfter).toBe(100);
    expect(await tailbound(api, `audit verify -t net --after ${"a".repeat(64)}`)).toMatchObject({
      code: 2,
      out: expect.stringContaining("cut or rewritten"),
    });
  });

  it("streams progress before the report, and refuses a parameter that it would pass over", async () => {
    const lines = (await (await api.get("/ledger/verification?topology=net")).text())
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(lines[0]).toEqual({ progress: { entryCount: 0, totalCount: REJECTIONS + 2 } });
    expect(lines.at(-1)).toMatchObject({ report: { valid: true } });
    for (const more of ["knownhash=1", "afterHash=1", "knownHash=1&knownHash=2"])
      expect((await api.get(`/ledger/verification?topology=net&${more}`)).status).toBe(400);
    expect(await tailbound(await api.as("VIEWER"), "audit verify -t net")).toMatchObject({
      code: 1,
      err: expect.stringContaining("AUDITOR"),
    });
  });

  it("shows and rebuilds snapshots", async () => {
    const shown = await tailbound(api, "audit snapshots -t net --rebuild --json");
    expect(shown.json()).toEqual({ count: 0, bytes: 0, lastSequence: null, entryCount: REJECTIONS + 2 });
    expect(shown.err).toContain("Deleted 0 snapshots");
  });

  it("keeps an earlier export when a new one fails", async () => {
    const path = file("ledger.jsonl", "earlier");
    expect((await tailbound(await api.as("VIEWER"), "audit export -t net -o", path)).code).toBe(1);
    expect(readFileSync(path, "utf8")).toBe("earlier");
  });

  it("exports CSV in which a formula stays text", async () => {
    const rows = parse((await tailbound(api, "audit export -t net --format csv")).out, { columns: true });
    expect(rows).toHaveLength(REJECTIONS + 2);
    expect(rows[1]).toMatchObject({ sequence: "2", flow: "'=1+1", verdict: "ADMITTED", maxDelaySeconds: "0.02" });
  });

  it("names an entry that was edited in the database", async () => {
    await api.mutate("topologyCreate", { name: "edited", links: ONE_LINK }, "topology { name }");
    await api.mutate("flowAdmit", { topology: "edited", flow: bucket("genuine", 1) }, "decision { id }");
    await query(
      api.databaseUrl,
      "SET session_replication_role = replica; UPDATE ledger_entries SET text = replace(text, 'genuine', 'forged')",
    );
    const result = await tailbound(api, "audit verify -t edited");
    expect(result).toMatchObject({ code: 2, out: expect.stringContaining("Entry 2 does not match its hash") });
  });
});
