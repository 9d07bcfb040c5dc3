import { expect, it, onTestFinished } from "vitest";
import { createNetworkState } from "../../src/admission/network-state.js";
import { recordLocked } from "../../src/control/use-cases/topologies.js";
import { admitFlow } from "../../src/control/worker/judge.js";
import { checkNetwork } from "../../src/network/checks/check-network.js";
import { Database } from "../../src/store/database.js";
import { lockTopology } from "../../src/store/topologies.js";
import { startApi } from "../support/test-api.js";

const links = [{ name: "a", rate: "1Gbps" }];
// The sources finish their packets together, so the true quantile is 5.004 ms. Engine 1.0.0 proved 0.175 ms.
const frames = {
  ...{ name: "frames", path: ["a"], sources: 1000, packetSize: "1500B" },
  traffic: { slotted: { slot: "10ms", poisson: { size: "1500B", meanCount: 0.5 } } },
  sla: { maxDelay: "1ms", violationProbability: 0.001 },
};

function asTheOlderEngineDecided() {
  const network = checkNetwork({ links, flows: [frames] });
  const [flow] = network.flows;
  const loose = { ...flow, sla: { ...flow.sla!, maxDelaySeconds: 1 } };
  const state = createNetworkState({ links: network.links, flows: [] });
  const outcome = admitFlow(state, { kind: "FLOW_ADMIT", flow: loose, counterOffer: false }, true);
  const [decision] = outcome.decisions;
  const analysis = { ...decision.analysis!, sla: flow.sla!, delaySeconds: 0.000175 };
  const decisions = [{ ...decision, request: flow, analysis, engineVersion: "1.0.0" }];
  return { ...outcome, effect: { setFlows: [flow] }, decisions };
}

it("shows a stored flow whose corrected bound is too high as violated, and keeps it and its decision", async () => {
  const api = await startApi();
  const database = new Database(api.databaseUrl, 60_000);
  onTestFinished(async () => void (await Promise.all([api.stop(), database.close()])));
  await api.mutate("topologyCreate", { name: "net", links });
  const origin = { kind: "FLOW_ADMIT", actor: "ada", idempotencyKey: null, request: frames } as const;
  await database.transaction(async (db) => {
    const { id } = await db.topology.findUniqueOrThrow({ where: { name: "net" } });
    await recordLocked(db, await lockTopology(db, id), origin, asTheOlderEngineDecided());
  });

  const { topology } = await api.data(`{ topology(name: "net") {
    flows { nodes { name } } ledgerVerification { valid } margins(violatedOnly: true) { nodes { flowName delaySeconds } }
    decisions(first: 1) { nodes { verdict warnings analysis { delaySeconds } verification { agrees explanation } } }
  } }`);
  expect(topology).toMatchObject({
    flows: { nodes: [{ name: "frames" }] },
    ledgerVerification: { valid: true },
    margins: { nodes: [{ flowName: "frames" }] },
    decisions: { nodes: [{ verdict: "ADMITTED", warnings: [], analysis: { delaySeconds: 0.000175 } }] },
  });
  expect(topology.margins.nodes[0].delaySeconds).toBeGreaterThanOrEqual(0.005004);
  expect(topology.decisions.nodes[0].verification).toEqual({
    agrees: false,
    explanation: expect.stringMatching(/engine 1\.0\.0.*no sign that the record was altered/),
  });
});
