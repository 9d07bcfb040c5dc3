import { describe, expect, it } from "vitest";
import { admit, admitGroup, modify } from "../../src/admission/admit.js";
import { editNetwork } from "../../src/admission/edits.js";
import { headroom } from "../../src/admission/headroom.js";
import { whatIfDown } from "../../src/admission/link-failures.js";
import { createNetworkState } from "../../src/admission/network-state.js";
import { DEFAULT_POLICY } from "../../src/calculus/policy.js";
import { analyze } from "../../src/index.js";
import type { Flow } from "../../src/network/flow.js";
import type { Link } from "../../src/network/link.js";
import { flow, sla, tokenBucket } from "../support/builders.js";
import { A_TO_B, bucket, ONE_LINK, stateOf, TWO_WAYS, wire } from "./buckets.js";

/** Its rate is given as a share of one of `wire`'s links. */
const taking = (name: string, share: number, path: string[], more: Partial<Flow> = {}) =>
  flow(name, path, tokenBucket(share * 1e6, 1000), { packetBits: 0, ...more });
const routed = (name: string, share: number, more: Partial<Flow> = {}) => ({
  ...taking(name, share, [], { routing: A_TO_B, ...more }),
  path: null,
});
const HALF = { ...DEFAULT_POLICY, maxLoad: 0.5 };
const halfAtMost = (links: Link[], ...flows: Flow[]) => createNetworkState({ links, flows }, HALF);
const parallel = (count: number) => Array.from({ length: count }, (_, i) => wire(`thin${i}`, "a", "b", 1));

describe("a flow that alone exceeds a link", () => {
  const links = [wire("ab", "a", "b"), wire("framed", "a", "b", 0, { overheadBits: 500 })];
  const [left, right] = ["left", "right"].map((name) => wire(name, "s", "a", 0, { rateBps: 1e9, lineRateBps: 1e9 }));
  it.each([
    taking("by its rate", 1.2, ["ab"]),
    taking("with an SLA", 1.2, ["ab"], { sla: sla(1, 0) }),
    taking("by its sources", 0.4, ["ab"], { sources: 3 }),
    taking("with overhead", 0.8, ["framed"], { packetBits: 1000, minPacketBits: 1000 }),
    taking("by its copies", 0.6, ["left", "ab"], { otherPaths: [["right", "ab"]] }),
  ])("is rejected: $name", (request) => {
    const state = stateOf([...links, left, right]);
    const { decision } = admit(state, request);
    expect(decision).toMatchObject({ reason: "OVERLOAD", bottleneck: { load: expect.closeTo(1.2) } });
    expect(state.flows.size).toBe(0);
  });

  it("is offered the link's rate, and has no headroom", () => {
    const request = taking("x", 50, ["ab"]);
    expect(admit(stateOf(links), request, { counterOffer: true }).decision.counterOffer?.rateBps).toBe(1e6);
    expect(headroom(stateOf(links), request).count).toBe(0);
    expect(headroom(stateOf(links), taking("x", 0.6, ["ab"])).capped).toBe(true);
  });
});

describe("maxLoad", () => {
  it.each([null, sla(1, 0)])("admits up to the ceiling and no further, with the SLA %j", (promise) => {
    const state = halfAtMost(ONE_LINK);
    const ask = (i: number) => admit(state, taking(`f${i}`, 0.1, ["ab"], { sla: promise })).decision;
    expect([0, 1, 2, 3, 4].map((i) => ask(i).verdict)).toEqual(Array(5).fill("ADMITTED"));
    expect(ask(5)).toMatchObject({ reason: "OVERLOAD", explanation: expect.stringMatching(/60%.*`maxLoad` of 50%/) });
  });

  it("holds for groups, updates and offers", () => {
    const state = halfAtMost(ONE_LINK, taking("old", 0.3, ["ab"]));
    expect(admitGroup(state, [taking("x", 0.15, ["ab"]), taking("y", 0.15, ["ab"])]).admitted).toBe(false);
    expect(admit(state, taking("x", 0.3, ["ab"]), { counterOffer: true }).decision.counterOffer?.rateBps).toBe(2e5);
    expect(modify(state, taking("old", 0.51, ["ab"])).decision.reason).toBe("OVERLOAD");
    expect(modify(state, taking("old", 0.5, ["ab"])).decision.verdict).toBe("ADMITTED");
  });

  it("evicts no flow, and lets one shrink on a link that is too full", () => {
    const state = stateOf(ONE_LINK, taking("old", 0.9, ["ab"]));
    expect(editNetwork(state, { policy: HALF }).explanation).toMatch(/^Accepted.*`ab` loaded over `maxLoad`/);
    expect(modify(state, taking("old", 0.8, ["ab"])).decision.verdict).toBe("ADMITTED");
    expect(admit(state, taking("x", 0.01, ["ab"])).decision.reason).toBe("OVERLOAD");
  });

  it("gives the headroom that a run of admissions finds, past `maxPaths` full links", () => {
    const state = halfAtMost(parallel(5));
    expect(headroom(state, routed("x", 0.2)).count).toBe(10);
    const verdicts = Array.from({ length: 11 }, (_, i) => admit(state, routed(`f${i}`, 0.2)).decision.reason);
    expect(verdicts).toEqual([...Array(10).fill("ALL_SLAS_MET"), "OVERLOAD"]);
  });

  it("moves after a failure only what fits under it", () => {
    const moving = ["x", "y"].map((name) => taking(name, 0.2, ["near"], { routing: A_TO_B }));
    const state = halfAtMost(TWO_WAYS, taking("there", 0.2, ["far"]), ...moving);
    expect(whatIfDown(state, { links: ["near"] })).toMatchObject([{ moved: [{ flowName: "x" }], stranded: ["y"] }]);
    expect(editNetwork(state, { removeLinks: ["near"], reroute: true }).accepted).toBe(false);
  });
});

describe("routing", () => {
  const wide = wire("wide", "a", "b", 4, { rateBps: 1e9, lineRateBps: 1e9 });

  it.each([null, sla(1, 0)])("passes over any number of thin links, with the SLA %j", (promise) => {
    const { decision } = admit(stateOf([...parallel(40), wide]), routed("x", 50, { sla: promise }));
    expect(decision).toMatchObject({ verdict: "ADMITTED", path: ["wide"] });
  });

  it("names the overload if every link is too thin", () => {
    const { decision } = admit(stateOf(parallel(5)), routed("x", 2));
    expect(decision).toMatchObject({ reason: "OVERLOAD", bottleneck: { link: "thin0", load: 2 } });
  });

  it("does so in an analysis too, and keeps off links that starve the class", () => {
    const ab = { from: "a", to: "b" };
    const links = [
      { name: "thin", ...ab, rate: "2Mbps" },
      { name: "starved", ...ab, rate: "1Gbps", classes: [{ trafficClass: 0, bestEffort: "1500B" }] },
      { name: "wide", ...ab, rate: "1Gbps", propagation: "4ms" },
    ];
    const traffic = { tokenBucket: { rate: "50Mbps", burst: "30kB" } };
    const flows = [{ name: "video", ...ab, traffic, sla: { maxDelay: "20ms", violationProbability: 0 } }];
    expect(analyze({ links, flows })[0].receivers).toEqual([
      { path: ["wide"], delaySeconds: expect.closeTo(0.00424, 6) },
    ]);
  });
});

describe("the blame for a missed limit", () => {
  const decide = (kilobits: number, limitMs: number) =>
    admit(stateOf([wire("ab", "a", "b", 27.98)]), bucket("x", ["ab"], kilobits, limitMs)).decision;

  it.each([
    [1, 28, /Propagation alone takes 27.98 ms of the 28 ms/],
    [100, 20, /Propagation alone takes 28 ms, so only a shorter path/],
  ])("goes to propagation, and to no link: %i kb within %i ms", (kilobits, limitMs, sentence) => {
    const { reason, explanation, bottleneck } = decide(kilobits, limitMs);
    expect([reason, bottleneck]).toEqual(["OWN_SLA_NOT_MET", null]);
    expect(explanation).toMatch(sentence);
    expect(explanation).not.toMatch(/bottleneck|`ab`/);
  });

  it("goes to the link where queueing takes the time", () => {
    const { explanation, bottleneck } = decide(100, 100);
    expect(bottleneck?.link).toBe("ab");
    expect(explanation).not.toMatch(/propagation/i);
  });
});

it("gives a flow that misses only its jitter a negative margin, and lists it first", () => {
  const jittery = bucket("jittery", ["ab"], 5, null, { sla: sla(1, 0, { maxJitterSeconds: 0.004 }) });
  const state = stateOf(ONE_LINK, jittery, bucket("tight", ["ab"], 5, 11));
  expect(state.margins({ belowSeconds: 0.002 }, 2).margins).toMatchObject([
    { flowName: "jittery", meetsSla: false, marginSeconds: expect.closeTo(-0.006, 6) },
    { flowName: "tight", meetsSla: true, marginSeconds: expect.closeTo(0.001, 6) },
  ]);
});
