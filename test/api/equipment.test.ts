import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import type { ApiClient } from "../support/api-client.js";
import { query } from "../support/database.js";
import { BULK, EQUIPPED_LINKS, MULTICAST, PATHS } from "../support/equipped-network.js";
import { startApi, type TestApi } from "../support/test-api.js";
import { burst, SLA, triangle } from "./fixtures.js";
import { selectAll } from "./select-all.js";

let api: TestApi;
beforeAll(async () => void (api = await startApi()));
afterAll(() => api.stop());

let created = 0;
const names = (...list: string[]) => list.map((name) => ({ name }));

async function equipped(links: object[] = EQUIPPED_LINKS, client: ApiClient = api) {
  const topology = `equipped-${++created}`;
  await client.mutate("topologyCreate", { name: topology, links });
  const change = (mutation: string, input: object, fields = "") =>
    client.mutate(mutation, { topology, ...input }, fields);
  return {
    topology,
    change,
    admit: async (flow: object, fields = "verdict", more = {}) =>
      (await change("flowAdmit", { flow, ...more }, `decision { ${fields} }`)).decision,
    read: async (fields: string, from = client) =>
      (await from.data(`{ topology(name: "${topology}") { ${fields} } }`)).topology,
  };
}

test("every field is read back, from another server and from the past, and the ledger verifies", async () => {
  const { admit, read } = await equipped([
    ...EQUIPPED_LINKS,
    { name: "shaped", rate: "1Gbps", scheduler: "PRIORITY", classes: [{ trafficClass: 3, idleSlope: "20Mbps" }] },
    { name: "weighted", rate: "1Gbps", scheduler: "WFQ", classes: [{ trafficClass: 5, weight: 1 / 3 }] },
  ]);
  const fields = selectAll("Decision");
  const decision = await admit(MULTICAST, fields, { idempotencyKey: "k" });
  const declared = { minPacketBits: 800, sla: { maxJitterSeconds: 0.004 } };
  expect(decision).toMatchObject({ verdict: "ADMITTED", paths: PATHS, request: { ...declared, paths: PATHS } });
  const [near, far] = decision.analysis.receivers;
  expect([near.path, far.path]).toEqual(PATHS);
  expect(far.delaySeconds - near.delaySeconds).toBeCloseTo(0.004, 9);
  // The fastest packet has 100 B: with 38 B of overhead on the first link, and none on the second.
  expect(decision.analysis.jitterSeconds).toBeCloseTo(far.delaySeconds - 0.005 - (238 * 8) / 1e7, 9);
  expect(await admit(MULTICAST, fields, { idempotencyKey: "k" })).toEqual(decision);

  const all =
    `links(first: 9) { nodes { ${selectAll("Link")} } } flows(first: 9) { nodes { ${selectAll("Flow")} paths { name } } }`.replace(
      /marginHistory {[^}]*}/,
      "",
    );
  const stored = await read(all);
  expect(stored.flows.nodes).toMatchObject([
    { ...declared, pathCount: 2, paths: PATHS.map((path) => names(...path)), asInput: { paths: PATHS } },
  ]);
  expect(stored.links.nodes).toMatchObject([
    { name: "core-far", regulator: "PER_FLOW", overheadBits: 0, classes: [] },
    { name: "core-near" },
    {
      scheduler: "DRR",
      overheadBits: 304,
      regulator: null,
      classes: [
        { trafficClass: 0, name: "voice", priority: true, bufferBits: 512_000, quantumBits: null },
        { trafficClass: 1, name: "business", priority: false, quantumBits: 24_000 },
        { trafficClass: 2, quantumBits: 12_000, bestEffortBits: 12_000 },
      ],
    },
    { classes: [{ trafficClass: 3, idleSlopeBps: 2e7 }] },
    { weights: [], classes: [{ trafficClass: 5, weight: 1 / 3 }] },
  ]);

  const other = await startApi({ DATABASE_URL: api.databaseUrl });
  onTestFinished(() => other.stop());
  expect(await read(all, other)).toEqual(stored);
  expect((await read(`asOf(revision: 2) { ${all} }`, other)).asOf).toEqual(stored);
  expect(
    await read("ledgerVerification { valid } decisions(first: 9) { nodes { verification { agrees } } }", other),
  ).toEqual({
    ledgerVerification: { valid: true },
    decisions: { nodes: [{ verification: { agrees: true } }] },
  });
});

test.each(["edge-core", "core-far"])("every filter finds a multicast flow once on %s", async (link) => {
  const { admit, change, read } = await equipped();
  await admit(MULTICAST);
  const counts = `flows(link: "${link}") { totalCount nodes { name } } margins(link: "${link}") { totalCount }
    decisions(link: "${link}") { totalCount } link(name: "${link}") { flows { totalCount } status { flowCount } }`;
  const once = {
    flows: { totalCount: 1, nodes: names("radio") },
    margins: { totalCount: 1 },
    decisions: { totalCount: 1 },
    link: { flows: { totalCount: 1 }, status: { flowCount: 1 } },
  };
  expect(await read(counts)).toEqual(once);
  const removal = await change(
    "topologyUpdate",
    { removeLinks: [link] },
    "change { accepted brokenFlows { flowName } }",
  );
  expect(removal.change).toEqual({ accepted: false, brokenFlows: [{ flowName: "radio" }] });

  await change("flowRelease", { flow: "radio" });
  expect((await read(`asOf(revision: 2) { ${counts} }`)).asOf).toEqual(once);
  expect((await read(`ledger(link: "${link}", kind: FLOW_RELEASE) { totalCount }`)).ledger.totalCount).toBe(1);
});

test("an edit sets and removes equipment, and says what it removes, while a report keeps it", async () => {
  const { change, read } = await equipped();
  const edit = async (link: object) =>
    (await change("topologyUpdate", { changeLinks: [link] }, "change { explanation }")).change.explanation;
  const equipment = async () =>
    (await read('link(name: "edge-core") { overheadBits regulator classes { name } }')).link;
  const [port] = EQUIPPED_LINKS;

  expect(await edit({ ...port, regulator: "INTERLEAVED", classes: port.classes!.slice(1) })).not.toContain("removes");
  await change("linkReport", { links: [{ link: "edge-core", rate: "5Mbps", down: true }] });
  expect(await equipment()).toEqual({
    overheadBits: 304,
    regulator: "INTERLEAVED",
    classes: names("business", "internet"),
  });

  const explanation = await edit({ name: port.name, from: port.from, to: port.to, rate: port.rate });
  for (const noun of ["classes", "overhead", "regulator"])
    expect(explanation).toContain(`removes the ${noun} of \`edge-core\``);
  expect(await equipment()).toEqual({ overheadBits: 0, regulator: null, classes: [] });
  expect((await read("ledgerVerification { valid }")).ledgerVerification.valid).toBe(true);
});

test("an SLA target keeps its limit on jitter in each revision, and hands it to its flows", async () => {
  const { admit, read } = await equipped();
  const revise = (sla: object) => api.mutate("slaTargetUpdate", { name: "steady", sla }, "accepted");
  const limit = async () => (await read('flow(name: "radio") { sla { maxJitterSeconds } }')).flow.sla.maxJitterSeconds;
  await api.mutate("slaTargetCreate", { name: "steady", sla: MULTICAST.sla });
  await admit({ ...MULTICAST, sla: null, slaTarget: "steady" });
  expect(await limit()).toBe(0.004);
  // One packet of best effort alone takes 1.2 ms.
  expect(await revise({ ...MULTICAST.sla, maxJitter: "1ms" })).toEqual({ accepted: false });
  await revise(SLA);
  expect(await limit()).toBeNull();
  const { slaTarget } = await api.data(
    '{ slaTarget(name: "steady") { revisions { nodes { sla { maxJitterSeconds } } } } }',
  );
  expect(slaTarget.revisions.nodes.map(({ sla }: any) => sla.maxJitterSeconds)).toEqual([null, 0.004]);
});

test("a plain flow's entry has the first format, and leaves out the receiver that its path implies", async () => {
  const { entry, analysis } = await (
    await triangle(api)
  ).admit(burst("f"), "entry { text } analysis { receivers { path } }");
  expect(analysis.receivers).toEqual([{ path: ["ac"] }]);
  expect(JSON.parse(entry.text).format).toBe(1);
  expect(entry.text).not.toMatch(/receivers|otherPaths|minPacket|maxJitter/);
  const later = await (await equipped()).admit(MULTICAST, "entry { text }");
  expect(JSON.parse(later.entry.text).format).toBe(2);
});

test.each([
  ["link_classes SET quantum_bits = 1 WHERE quantum_bits > 0", 'link "edge-core"'],
  ["flows SET paths = '[[0, 1], [0]]' WHERE true", 'flow "radio"'],
])("verification finds the edit of %s", async (update, part) => {
  const { admit, read, topology } = await equipped();
  await admit(MULTICAST);
  await query(
    api.databaseUrl,
    `UPDATE ${update} AND topology_id = (SELECT id FROM topologies WHERE name = '${topology}')`,
  );
  expect((await read("ledgerVerification { problem }")).ledgerVerification.problem).toContain(part);
});

test("full best effort has no bounds, in the status and in the metrics, and leaves voice its own", async () => {
  const { admit, read, topology } = await equipped();
  for (const flow of [MULTICAST, BULK]) expect(await admit(flow)).toEqual({ verdict: "ADMITTED" });
  const { status } = (await read(`link(name: "edge-core") { status { ${selectAll("LinkStatus")} } }`)).link;
  const [voice, , internet] = status.classes;
  // 500 kbit/s in packets of 100 B, each with 38 B more.
  expect(voice).toMatchObject({ name: "voice", bestEffort: false, load: expect.closeTo(0.069, 6) });
  expect(internet).toMatchObject({ name: "internet", bestEffort: true, flowCount: 1, delaySeconds: null });
  expect(status.delaySeconds).toBeLessThan(0.002);

  const lines = (await (await api.get("/metrics")).text()).split("\n").filter((line) => line.includes(`"${topology}"`));
  const labels = `{topology="${topology}",link="edge-core",class="0",class_name="voice",best_effort="false"}`;
  expect(lines).toContain(`tailbound_class_delay_bound_seconds${labels} ${voice.delaySeconds}`);
  expect(lines).toContain(`tailbound_class_backlog_bound_bytes${labels} ${voice.backlogBits / 8}`);
  expect(lines.filter((line) => line.includes('best_effort="true"'))).toEqual([
    expect.stringContaining("class_load_ratio"),
  ]);
});

test("the limits count every path, receiver and class", async () => {
  const env = { TAILBOUND_MAX_QUERY_COST: "6000", TAILBOUND_MAX_REQUEST_FLOWS: "100", TAILBOUND_MAX_GROUP_FLOWS: "1" };
  const small = await startApi(env);
  onTestFinished(() => small.stop());
  const classes = Array.from({ length: 64 }, (_, trafficClass) => ({ trafficClass }));
  const links = Array.from({ length: 129 }, (_, n) => ({
    name: `l${n}`,
    rate: "1Gbps",
    scheduler: "PRIORITY",
    classes,
  }));
  const flow = { ...MULTICAST, paths: links.map(({ name }) => [name]) };
  const { admit, read, topology } = await equipped(links, small);
  await admit(flow);

  expect((await read('flow(name: "radio") { paths { name } }')).flow.paths).toHaveLength(129);
  await expect(read('flow(name: "radio") { paths { classes { name trafficClass } } }')).rejects.toThrow(/queryCost/);
  const analyze = "query ($network: NetworkInput!) { analyze(network: $network) { meetsSla } }";
  await expect(small.data(analyze, { network: { links, flows: [flow] } })).rejects.toThrow(/requestFlows/);
  expect((await small.attempt("flowGroupAdmit", { topology, flows: [flow] })).userErrors).toMatchObject([
    { code: "LIMIT_EXCEEDED", field: ["flows"], message: expect.stringContaining("129 hops") },
  ]);
});
