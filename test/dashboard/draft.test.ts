import { expect, test } from "vitest";
import { FIRST_DRAFT, toFlowInput, TRAFFIC_FIELDS, withOffer } from "../../src/dashboard/admission/draft.js";
import { checkFlow } from "../../src/network/checks/check-flow.js";

const draft = { ...FIRST_DRAFT, name: "f", from: "a", to: "b" };

test.each(Object.keys(TRAFFIC_FIELDS))("the form's first values for %s make a valid flow", (model) => {
  expect(checkFlow(toFlowInput({ ...draft, model }) as any, []).sla?.maxDelaySeconds).toBe(0.02);
});

test("sends only the inputs that the choices show", () => {
  expect(toFlowInput({ ...draft, routing: "path", path: "x, y\n\nz\n", model: "poisson", slaTarget: "gold" })).toEqual({
    name: "f",
    path: ["x, y", "z"],
    traffic: { poisson: { rate: "10Mbps" } },
    slaTarget: "gold",
  });
});

test.each([
  [{ name: " " }, "Name is needed."],
  [{ "sla.violationProbability": "rare" }, "Violation probability must be a number."],
  [{ sources: "1.5" }, "Sources must be a whole number."],
  [{ "sla.violationProbability": "" }, "Violation probability is needed."],
  [{ model: "json", traffic: "{" }, "Traffic as JSON has a syntax error."],
])("refuses %o", (changes, message) => {
  expect(() => toFlowInput({ ...draft, ...changes })).toThrow(message);
});

test("an offer of a looser limit keeps the other terms of the SLA target that it replaces", () => {
  const sla = { violationProbability: 1e-3, guarantee: "OVER_HORIZON", horizonSeconds: 60, maxMeanDelaySeconds: null };
  const decision: any = { counterOffer: { maxDelaySeconds: 0.031 }, analysis: { sla } };
  const flow: any = toFlowInput(withOffer({ ...draft, slaTarget: "gold" }, decision, "maxDelay"));
  expect(flow.slaTarget).toBeUndefined();
  expect(flow.sla).toEqual({ maxDelay: "31ms", violationProbability: 1e-3, guarantee: "OVER_HORIZON", horizon: "60s" });
});

test("reads several paths from paragraphs, with the smallest packet and a limit on jitter", () => {
  const texts = { routing: "paths", paths: "\nx, y\nz\n \n\nx, y\nw\n", minPacketSize: "64B", "sla.maxJitter": "1ms" };
  expect(checkFlow(toFlowInput({ ...draft, ...texts }) as any, [])).toMatchObject({
    path: ["x, y", "z"],
    otherPaths: [["x, y", "w"]],
    minPacketBits: 512,
    sla: { maxJitterSeconds: 0.001 },
  });
});

test.each([
  ["maxDelay", { maxDelay: "30ms", maxJitter: "1ms" }],
  ["maxJitter", { maxDelay: "20ms", maxJitter: "2ms" }],
] as const)("an offer of a looser %s leaves the other limit as it was", (kind, limits) => {
  const sla = { maxDelaySeconds: 0.02, maxJitterSeconds: 0.001, violationProbability: 0 };
  const decision: any = { counterOffer: { maxDelaySeconds: 0.03, maxJitterSeconds: 0.002 }, analysis: { sla } };
  expect(toFlowInput(withOffer(draft, decision, kind))).toMatchObject({ sla: limits });
});
