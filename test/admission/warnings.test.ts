import { describe, expect, it } from "vitest";
import { admit, admitGroup } from "../../src/admission/admit.js";
import type { Flow } from "../../src/network/flow.js";
import { flow, link, poisson, sla, tokenBucket, VOICE } from "../support/builders.js";
import { stateOf, wire } from "./buckets.js";
import { linkClass } from "./ports.js";

const LINK = [link("a", 1e7)];
const warningsOf = (request: Flow, state = stateOf(LINK)) => admit(state, request, { dryRun: true }).decision.warnings;

// n sources that each send 100 B at once take n · 80 µs to clear at 10 Mbit/s.
const sensors = (name: string, sources: number, more: Partial<Flow> = {}) =>
  flow(name, ["a"], { kind: "periodic", intervalSeconds: 0.1, packets: 1 }, { sources, packetBits: 800, ...more });
const FIVE_MS = { sla: sla(0.005, 1e-6) };

it.each([
  flow("poisson", ["a"], poisson(1e6), { sla: sla(0.05, 1e-6) }),
  flow("calls", ["a"], VOICE, { sources: 50, packetBits: 1280, sla: sla(0.05, 1e-6) }),
  flow("bucket", ["a"], tokenBucket(1e6, 40_000), FIVE_MS),
  flow("background", ["a"], poisson(1e7)),
  sensors("worst case", 1000, { sla: sla(0.1, 0) }),
  sensors("safe on one clock", 50, FIVE_MS),
  sensors("declared", 1000, { correlationGroup: "plc", sla: sla(0.1, 1e-6) }),
])("an ordinary request has no warning: $name", (request) => {
  expect(admit(stateOf(LINK), request).decision).toMatchObject({ verdict: "ADMITTED", warnings: [] });
});

it("warns the flow that overloads a link, in a group too", () => {
  const copy = (name: string) => flow(name, ["a"], tokenBucket(6e6, 12_000));
  const { admitted, decisions } = admitGroup(stateOf(LINK), [copy("one"), copy("two")], { dryRun: true });
  expect(admitted).toBe(true);
  expect(decisions.map(({ warnings }) => warnings)).toEqual([[], [expect.stringMatching(/`a` is overloaded.*120%/)]]);
});

it("warns of background traffic that overloads a shaped class", () => {
  const shaped = link("a", 1e7, { scheduler: "PRIORITY", classes: [linkClass(0, { idleSlopeBps: 1e6 })] });
  expect(warningsOf(flow("x", ["a"], poisson(2e6)), stateOf([shaped]))).toEqual([expect.stringMatching(/idle slope/)]);
});

it("warns of a probability that looks like a reliability", () => {
  const at = (probability: number) => warningsOf(flow("x", ["a"], poisson(1e6), { sla: sla(0.1, probability) }));
  expect(at(0.99999)).toEqual([expect.stringMatching(/`violationProbability` of 0.99999.*give 1e-5/)]);
  expect(at(0.5)).toEqual([]);
});

it("warns of a class only if no link on the way has classes", () => {
  const links = [...LINK, link("b", 1e7, { scheduler: "PRIORITY" })];
  const over = (...path: string[]) => warningsOf(flow("x", path, poisson(1e6), { trafficClass: 2 }), stateOf(links));
  expect(over("a")).toEqual([expect.stringMatching(/`trafficClass` of 2 has no effect.*FIFO/)]);
  expect(over("a", "b")).toEqual([]);
});

it("warns that periodic packets are taken to be full behind a regulator with overhead", () => {
  const state = stateOf([wire("a", "s", "x"), wire("b", "x", "t", 0, { regulator: "PER_FLOW", overheadBits: 304 })]);
  const request = sensors("x", 1, { path: ["a", "b"], sla: sla(1, 0) });
  expect(warningsOf(request, state)).toEqual([expect.stringMatching(/100 B.*`b`.*`minPacketSize`/)]);
  expect(warningsOf({ ...request, minPacketBits: 800 }, state)).toEqual([]);
});

describe.each([
  ["small", 0],
  ["large", 250],
])("a promise that needs independent phases, in a %s network", (_, count) => {
  const elsewhere = Array.from({ length: count }, (_, i) => flow(`far${i}`, ["far"], poisson(1e3)));
  const withFlows = (...flows: Flow[]) => stateOf([...LINK, link("far", 1e9)], ...elsewhere, ...flows);
  const ON_ONE_CLOCK = /independent phases\. On one clock .* 80 ms, over its 10 ms.*`correlationGroup`/;
  const TEN_MS = { sla: sla(0.01, 1e-6) };

  it("is named for the flow's own sources", () => {
    const { decision } = admit(withFlows(), sensors("x", 1000, TEN_MS));
    expect(decision).toMatchObject({ verdict: "ADMITTED", warnings: [expect.stringMatching(ON_ONE_CLOCK)] });
  });

  it("is named for other flows' sources", () => {
    const state = withFlows(sensors("a", 500), sensors("b", 499));
    expect(warningsOf(sensors("x", 1, TEN_MS), state)).toEqual([expect.stringMatching(ON_ONE_CLOCK)]);
  });

  it("is named to the background flow that it leans on", () => {
    const [warning] = warningsOf(sensors("x", 999), withFlows(sensors("alarm", 1, TEN_MS)));
    expect(warning).toMatch(ON_ONE_CLOCK);
    expect(warning).toContain("`alarm`");
  });

  it("is not named once the sources have gone, or while they would fit", () => {
    const state = withFlows(sensors("gone", 900), sensors("few", 20));
    state.apply({ removeFlows: ["gone"] });
    expect(warningsOf(sensors("x", 20, TEN_MS), state)).toEqual([]);
  });
});
