import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { selectAll } from "../api/select-all.js";
import { tailbound } from "../cli/tailbound.js";
import { type ApiClient, apiClient } from "../support/api-client.js";
import { freshDatabase, query } from "../support/database.js";
import { startApi, type TestApi } from "../support/test-api.js";
import { pathOf, RELEASE, textOf } from "./fixtures.js";
import { FLOWS, LINKS, NODES, REJECTED, RELEASED } from "./scenario.js";

/** The creation, a decision on each flow, the rejected and the released one, its release, the target's edit, the report. */
const ENTRY_COUNT = 1 + FLOWS.length + 2 + 3;
const ANSWERS = JSON.parse(textOf("answers.json.gz"));
const HEAD_HASH = ANSWERS[2].data.topology.headHash;

async function openReleasedDatabase(): Promise<TestApi> {
  const url = await freshDatabase({ empty: true });
  await query(url, textOf("database.sql.gz"));
  return startApi({ DATABASE_URL: url });
}

const read = async (api: ApiClient, fields: string) =>
  (await api.data(`{ topology(name: "net") { ${fields} } }`)).topology;
const byName = (items: any[]) => Object.fromEntries(items.map((item) => [item.name, item]));

async function expectScenario(api: ApiClient) {
  const { links, flows, nodes } = await read(
    api,
    `links { nodes { ${selectAll("Link")} } } nodes { nodes { name latitude longitude } }
     flows { nodes { ${selectAll("FlowRequest").replace(/\b(paths?|slaTarget)\b/g, "$1 { name }")} } }`,
  );
  expect([links.nodes.length, flows.nodes.length]).toEqual([LINKS.length, FLOWS.length]);
  expect(byName(links.nodes)).toMatchObject(byName(LINKS.map(({ stored }) => stored)));
  expect(byName(flows.nodes)).toMatchObject(byName(FLOWS.map(({ stored }) => stored)));
  expect(byName(nodes.nodes)).toMatchObject(byName(NODES));
}

describe("the release's database", () => {
  let api: TestApi;
  beforeAll(async () => void (api = await openReleasedDatabase()));
  afterAll(() => api.stop());

  it("holds every link, node and flow as it was put in", () => expectScenario(api));

  it("holds each revision of its SLA target", async () => {
    const { slaTarget } = await api.data(
      `{ slaTarget(name: "gold") { revisions { nodes { revision sla { ${selectAll("Sla")} } } } } }`,
    );
    expect(slaTarget.revisions.nodes).toMatchObject([
      { revision: 2, sla: { maxDelaySeconds: 0.08, violationProbability: 1e-5 } },
      { revision: 1, sla: { maxDelaySeconds: 0.1, violationProbability: 1e-4 } },
    ]);
  });

  it("gives the release's own answers on decisions, entries, inputs, tokens and targets", async () => {
    for (const { query, data } of ANSWERS) expect(await api.data(query)).toMatchObject(data);
  });

  it("gives a decision of the release its one receiver, and no jitter", async () => {
    const { decisions } = await read(
      api,
      "decisions { nodes { path paths analysis { delaySeconds jitterSeconds receivers { path delaySeconds } } } }",
    );
    const bounded = decisions.nodes.filter(({ analysis }: any) => analysis);
    expect(bounded.length).toBeGreaterThan(1);
    for (const { path, paths, analysis } of bounded) {
      expect(paths).toEqual([path]);
      expect(analysis).toMatchObject({
        jitterSeconds: null,
        receivers: [{ path, delaySeconds: analysis.delaySeconds }],
      });
    }
  });

  it("takes equipment, and still verifies", async () => {
    const api = await openReleasedDatabase();
    onTestFinished(() => api.stop());
    const classes = [{ trafficClass: 0, quantum: "1500B" }];
    const addLinks = ["p", "q"].map((name) => ({ name, rate: "1Gbps", scheduler: "DRR", classes, overhead: "38B" }));
    await api.mutate("topologyUpdate", { topology: "net", addLinks });
    const flow = { name: "both", paths: [["p"], ["q"]], traffic: { poisson: { rate: "1Mbps" } } };
    await api.mutate("flowAdmit", { topology: "net", flow });
    expect(await read(api, 'flow(name: "both") { paths { overheadBits } } ledgerVerification { valid }')).toEqual({
      flow: { paths: [[{ overheadBits: 304 }], [{ overheadBits: 304 }]] },
      ledgerVerification: { valid: true },
    });
  });

  it("takes its token, and refuses its revoked one", async () => {
    const me = (secret: string) => apiClient(api.url, secret).request("{ me { name role topologies expiresAt } }");
    expect((await me(RELEASE.secrets.noc)).data.me).toEqual({
      name: "noc",
      role: "OPERATOR",
      topologies: ["net"],
      expiresAt: "2999-01-01T00:00:00.000Z",
    });
    expect((await me(RELEASE.secrets.gone)).status).toBe(401);
  });

  it("verifies", async () => {
    const { ledgerVerification } = await read(api, "ledgerVerification { valid entryCount headHash }");
    expect(ledgerVerification).toEqual({ valid: true, entryCount: ENTRY_COUNT, headHash: HEAD_HASH });
  });

  it("replays each decision", async () => {
    const { decisions } = await read(api, "decisions { nodes { id flowName verdict } }");
    expect(decisions.nodes.toReversed()).toMatchObject([
      ...FLOWS.map(({ input }) => ({ flowName: input.name, verdict: "ADMITTED" })),
      { flowName: REJECTED.name, verdict: "REJECTED" },
      { flowName: RELEASED.name, verdict: "ADMITTED" },
    ]);
    for (const { id, flowName } of decisions.nodes) {
      const { decision } = await api.data(
        `{ decision(id: "${id}") { verification { verdictAgrees boundAgrees explanation } } }`,
      );
      const { explanation, ...agreement } = decision.verification;
      expect(agreement, `${flowName}: ${explanation}`).toEqual({ verdictAgrees: true, boundAgrees: true });
    }
  });

  it("reads the past", async () => {
    const fields = `flows { totalCount } xy: link(name: "xy") { down } xz: link(name: "xz") { rateBps }
      routed: flow(name: "routed") { path { name } } calls: flow(name: "calls") { sla { maxDelaySeconds } }`;
    const asOf = async (revision: number) => (await read(api, `asOf(revision: ${revision}) { ${fields} }`)).asOf;
    expect(await asOf(1)).toMatchObject({ flows: { totalCount: 0 } });
    expect(await asOf(1 + FLOWS.length + 1)).toEqual({
      flows: { totalCount: FLOWS.length + 1 },
      xy: { down: false },
      xz: { rateBps: 1e8 },
      routed: { path: [{ name: "xy" }] },
      calls: { sla: { maxDelaySeconds: 0.1 } },
    });
  });

  it("carries on, and answers a repeated request as it did then", async () => {
    const api = await openReleasedDatabase();
    onTestFinished(() => api.stop());
    const noc = apiClient(api.url, RELEASE.secrets.noc);
    const admit = async (flow: object, more = {}) =>
      (await noc.mutate("flowAdmit", { topology: "net", flow, ...more }, "decision { verdict sequence }")).decision;

    for (const [index, { input }] of FLOWS.entries()) {
      const again = await admit(input, { idempotencyKey: input.name, counterOffer: true });
      expect(again, input.name).toEqual({ verdict: "ADMITTED", sequence: index + 2 });
    }
    expect(await admit(RELEASED)).toEqual({ verdict: "ADMITTED", sequence: ENTRY_COUNT + 1 });
    // `web` takes 70 of this link's 100 Mbit/s.
    expect(await admit({ ...FLOWS[3].input, name: "more-web" })).toMatchObject({ verdict: "REJECTED" });
    await noc.mutate("flowRelease", { topology: "net", flow: "web" });
    expect(await admit({ ...FLOWS[3].input, name: "more-web" })).toMatchObject({ verdict: "ADMITTED" });
    expect(await read(api, `ledgerVerification(knownHash: "${HEAD_HASH}") { valid entryCount }`)).toEqual({
      ledgerVerification: { valid: true, entryCount: ENTRY_COUNT + 4 },
    });
  });
});

describe("the release's exported files", () => {
  it.each(["network.yaml", "network.json"])("imports %s whole", async (name) => {
    const api = await startApi();
    onTestFinished(() => api.stop());
    const { code, err } = await tailbound({ url: api.url, token: api.token! }, "import", pathOf(name));
    expect(code, err).toBe(0);
    await expectScenario(api);
  });

  it("verifies ledger.jsonl with no server", async () => {
    const { json } = await tailbound(null, `audit verify --json --head ${HEAD_HASH}`, pathOf("ledger.jsonl"));
    expect(json()).toMatchObject({ valid: true, entryCount: ENTRY_COUNT, headHash: HEAD_HASH });
  });
});
