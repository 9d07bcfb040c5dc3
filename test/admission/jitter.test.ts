import { expect, it } from "vitest";
import { admit } from "../../src/admission/admit.js";
import { editSlaTarget } from "../../src/admission/edits.js";
import { headroom } from "../../src/admission/headroom.js";
import { createNetworkState } from "../../src/admission/network-state.js";
import { analyzeNetwork } from "../../src/calculus/analyze.js";
import type { Flow } from "../../src/network/flow.js";
import { flow, link, poisson, sla } from "../support/builders.js";
import { bucket, stateOf, wire } from "./buckets.js";

// A fluid's least delay is the propagation, so its jitter is the sum of the bursts.
const LONG = [wire("ab", "a", "b", 100)];
const within = (jitterMs: number) => sla(1, 0, { maxJitterSeconds: jitterMs / 1000 });
const steady = (name: string, kilobits: number, jitterMs: number, more: Partial<Flow> = {}) =>
  bucket(name, ["ab"], kilobits, null, { sla: within(jitterMs), ...more });

it("explains a jitter that is met, and one that is missed", () => {
  expect(admit(stateOf(LONG), steady("f", 5, 6)).decision.explanation).toContain(
    "and its jitter is at most 5 ms, within its 6 ms",
  );
  const { reason, explanation } = admit(stateOf(LONG), steady("f", 5, 4)).decision;
  expect(reason).toBe("OWN_SLA_NOT_MET");
  expect(explanation).toMatch(/its jitter would be up to 5 ms by \w+, over its 4 ms in the worst case\. The bottle/);
});

it("protects admitted flows' jitter, and names the worst conflict first", () => {
  const state = stateOf(LONG, steady("a", 1, 9), steady("b", 1, 4), bucket("c", ["ab"], 1, 110));
  const { explanation, conflicts } = admit(state, bucket("x", ["ab"], 9, null)).decision;
  expect(explanation).toContain("it would raise the jitter of `b` to 12 ms, over its 4 ms in the worst case.");
  expect(conflicts.map(({ after }) => after.flowName)).toEqual(["b", "a", "c"]);
});

it("shows a flow over its jitter as violated, and lets nothing make it worse", () => {
  const state = stateOf(LONG, steady("f", 5, 4));
  expect(state.margins({ violatedOnly: true }, 9).margins).toMatchObject([{ flowName: "f", meetsSla: false }]);
  expect(state.fits({ setFlows: [bucket("x", ["ab"], 0.01, null)] })).toBe(false);
  // A stall of 20 us is 0.4% of the jitter, but only 0.02% of the delay.
  expect(state.fits({ setLinks: [{ ...LONG[0], latencySeconds: 20e-6 }] })).toBe(false);
});

it("refuses an SLA target's new jitter limit if a flow would miss it", () => {
  const state = stateOf(LONG, bucket("f", ["ab"], 5, 1000, { slaTarget: "gold" }));
  expect(editSlaTarget(state, "gold", within(4)).explanation).toMatch(/^Refused: .* its jitter would be up to 5 ms/);
  expect(editSlaTarget(state, "gold", within(6)).accepted).toBe(true);
  expect(editSlaTarget(state, "gold", within(4)).accepted).toBe(false);
});

it("offers fewer sources or a longer jitter limit, and counts headroom by jitter", () => {
  const request = steady("f", 1.234, 4, { sources: 5 });
  const { counterOffer, explanation } = admit(stateOf(LONG), request, { counterOffer: true }).decision;
  expect(counterOffer).toMatchObject({ sources: 3, maxDelaySeconds: null });
  expect([0.00617, 0.00618]).toContain(counterOffer!.maxJitterSeconds);
  expect(explanation).toMatch(/3 sources, or with a jitter limit of 6\.1[78] ms\.$/);
  expect(headroom(stateOf(LONG), steady("f", 1.234, 4)).count).toBe(3);
});

it("says that a periodic flow's jitter takes all its packets to be full", () => {
  const traffic = { kind: "periodic", intervalSeconds: 0.1, packets: 2 } as const;
  const explain = (more: Partial<Flow>) =>
    admit(stateOf(LONG), steady("f", 0, 5, { traffic, packetBits: 2000, ...more })).decision.explanation;
  // The second packet leaves after 4 ms. One alone takes 2 ms, or 0.5 ms if it is a quarter of the size.
  expect(explain({})).toMatch(/jitter is at most 2 ms.* takes every packet to be of 250 B: give `minPacketSize`/);
  expect(explain({ minPacketBits: 500 })).toMatch(/jitter is at most 3\.5 ms.* loaded\.$/);
  expect(explain({ sla: sla(1, 0) })).not.toContain("minPacketSize");
});

it("rejects a heavy flow early for the jitter of others, as a full analysis does", () => {
  const links = [link("a", 1e8, { propagationSeconds: 0.1 })];
  const promise = sla(10, 1e-6, { maxJitterSeconds: 0.005 });
  const flows = Array.from({ length: 210 }, (_, i) => flow(`f${i}`, ["a"], poisson(1e5), { sla: promise }));
  const heavy = flow("heavy", ["a"], poisson(7.5e7));
  const policy = { methods: ["ENVELOPE"], allowEstimates: false } as const;
  const { explanation, conflicts } = admit(createNetworkState({ links, flows }, policy), heavy).decision;
  expect(explanation).toMatch(/to at least .* which puts its jitter over its 5 ms at 1e-6/);
  const [full] = analyzeNetwork({ links, flows: [...flows, heavy] }, [conflicts[0].after.flowName], policy);
  expect(full.meetsSla).toBe(false);
});
