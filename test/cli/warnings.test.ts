import { afterAll, beforeAll, expect, it } from "vitest";
import { startApi, type TestApi } from "../support/test-api.js";
import { file, tailbound } from "./tailbound.js";

let api: TestApi;
beforeAll(async () => void (api = await startApi()));
afterAll(() => api.stop());

const links = [{ name: "a", rate: "10Mbps" }];
const sensors = {
  ...{ name: "sensors", path: ["a"], sources: 1000, packetSize: "100B" },
  traffic: { periodic: { interval: "100ms", packets: 1 } },
  sla: { maxDelay: "5ms", violationProbability: 1e-6 },
};
const load = (name: string, rate: string) => ({ name, path: ["a"], traffic: { poisson: { rate } } });
const ONE_CLOCK = /independent phases.* 80 ms.*correlationGroup/;

it("records a warning, and shows it wherever the decision is shown", async () => {
  const path = file("plant.json", {
    links: [...links, { name: "b", rate: "1Mbps" }],
    flows: [{ ...load("plain", "1kbps"), path: ["b"] }, sensors],
  });
  expect((await tailbound(api, "import", path)).out).toMatch(ONE_CLOCK);
  for (const line of ["explain sensors", "decisions", "audit export --format csv"])
    expect((await tailbound(api, `${line} --topology plant`)).out, line).toMatch(ONE_CLOCK);
  expect((await tailbound(null, "analyze", path)).err).toMatch(ONE_CLOCK);

  const { topology } = await api.data(
    `{ topology(name: "plant") { decisions { nodes { warnings } } ledger(first: 2) { nodes { text } } } }`,
  );
  expect(topology.decisions.nodes).toEqual([{ warnings: [expect.stringMatching(ONE_CLOCK)] }, { warnings: [] }]);
  expect(topology.ledger.nodes.map(({ text }: any) => text.includes('"warnings"'))).toEqual([true, false]);
});

it("keeps `maxLoad` through import, export, replay and edits", async () => {
  const flows = [load("first", "4Mbps"), load("second", "2Mbps")];
  const imported = await tailbound(api, "import --json", file("half.json", { policy: { maxLoad: 0.5 }, links, flows }));
  const [, { decision }] = imported.json().flows;
  expect(decision.reason).toBe("OVERLOAD");
  expect((await tailbound(api, "export --json --topology half")).json().policy.maxLoad).toBe(0.5);

  const edit = (policy: object) => api.attempt("topologyUpdate", { topology: "half", policy }, "change { accepted }");
  const read = () => api.data(`{ topology(name: "half") { policy { maxLoad } ledgerVerification { valid } } }`);
  expect((await read()).topology).toEqual({ policy: { maxLoad: 0.5 }, ledgerVerification: { valid: true } });
  expect((await edit({ maxLoad: 80 })).userErrors[0].message).toMatch(/0\.8 for 80%/);
  await edit({});
  expect((await read()).topology).toEqual({ policy: { maxLoad: null }, ledgerVerification: { valid: true } });
  const replayed = await api.data(`{ decision(id: "${decision.id}") { verification { agrees } } }`);
  expect(replayed.decision.verification.agrees).toBe(true);
});
