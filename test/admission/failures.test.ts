import { describe, expect, it } from "vitest";
import { admit } from "../../src/admission/admit.js";
import { reportLinks, whatIfDown } from "../../src/admission/link-failures.js";
import { tokenBucket } from "../support/builders.js";
import { A_TO_B, bucket, snapshot, stateOf, TWO_WAYS, wire } from "./buckets.js";

const MOVABLE = { routing: A_TO_B };
const NEAR_DOWN = [{ link: "near", down: true }];

// The far link has room for `first` (2 + 6 + 8 = 16 ms) but then not for `second` too (24 ms).
const crowded = () =>
  stateOf(
    [...TWO_WAYS, wire("back", "b", "a")],
    bucket("second", ["near"], 8, 40, MOVABLE),
    bucket("first", ["near"], 8, 30, MOVABLE),
    bucket("pinned", ["near"], 1, 30),
    bucket("backup", ["near"], 1, null),
    bucket("resident", ["far"], 6, 20),
  );

describe("reportLinks", () => {
  it("moves what fits, the most urgent first, and shows the rest as violated", () => {
    const state = crowded();
    const impact = reportLinks(state, NEAR_DOWN);
    expect(impact.moved).toEqual([{ flowName: "first", fromPath: ["near"], toPath: ["far"] }]);
    expect(impact.violated.map((margin) => margin.flowName).sort()).toEqual(["pinned", "second"]);
    expect(impact.stranded).toEqual(["pinned", "second", "backup"]);
    expect(impact.explanation).toMatch(
      /^`near` is down. `first` moves to another path. .* lose their SLA. `backup` is cut off.$/,
    );
    expect(state.analysis("resident", true)!.delaySeconds).toBeCloseTo(0.016, 6);
    expect(state.analysis("pinned")).toMatchObject({ meetsSla: false, delaySeconds: null });
  });

  it("gives the same in a dry run, and a change that replays", () => {
    const [state, follower] = [crowded(), crowded()];
    const dry = reportLinks(state, NEAR_DOWN, { dryRun: true });
    expect(snapshot(state)).toEqual(snapshot(follower));
    expect(reportLinks(state, NEAR_DOWN)).toEqual(dry);
    follower.apply(structuredClone(dry.change));
    expect(snapshot(state)).toEqual(snapshot(follower));
  });

  it("restores the flows that stayed when the link comes back", () => {
    const state = crowded();
    reportLinks(state, NEAR_DOWN);
    const impact = reportLinks(state, [{ link: "near", down: false }]);
    expect(impact.restored.toSorted()).toEqual(["pinned", "second"]);
    expect(impact).toMatchObject({ moved: [], violated: [] });
  });

  it("moves no more flows off a slowed link than it must", () => {
    const state = stateOf(TWO_WAYS, bucket("f", ["near"], 8, 20, MOVABLE), bucket("g", ["near"], 8, 20, MOVABLE));
    const impact = reportLinks(state, [{ link: "near", rateBps: 5e5 }]);
    expect(impact).toMatchObject({ moved: [{ flowName: "g" }], violated: [] });
    expect(state.analysis("f", true)!.delaySeconds).toBeCloseTo(0.017, 6);
  });

  it.each([
    [5e5, ["heavy"], []],
    [1e5, [], ["pinned"]],
  ])("at %d bit/s moves %j for the sake of a flow that cannot move", (rateBps, moved, violated) => {
    const state = stateOf(
      TWO_WAYS,
      bucket("pinned", ["near"], 5, 20),
      bucket("light", ["near"], 1, null, MOVABLE),
      bucket("heavy", ["near"], 8, null, { ...MOVABLE, traffic: tokenBucket(50_000, 8000) }),
    );
    const impact = reportLinks(state, [{ link: "near", rateBps }]);
    expect(impact.moved.map((move) => move.flowName)).toEqual(moved);
    expect(impact.violated.map((margin) => margin.flowName)).toEqual(violated);
    expect(impact.change.setFlows?.map((flow) => flow.name) ?? []).toEqual(moved);
  });

  it("keeps on a slowed link the flow that can go nowhere else", () => {
    const fixed = { routing: { ...A_TO_B, avoidLinks: ["far"] } };
    const state = stateOf(TWO_WAYS, bucket("f", ["near"], 8, 20, MOVABLE), bucket("g", ["near"], 8, 20, fixed));
    const impact = reportLinks(state, [{ link: "near", rateBps: 5e5 }]);
    expect(impact).toMatchObject({ moved: [{ flowName: "f" }], violated: [] });
  });

  it("relieves an overload that no single move would end", () => {
    // Behind the overloaded link, all share one more, so none has a bound until two have left.
    const toC = { routing: { ...A_TO_B, to: "c" } };
    const flows = ["f", "g", "h"].map((name) => bucket(name, ["near", "bc"], 0.1, 50, toC));
    const impact = reportLinks(stateOf([...TWO_WAYS, wire("bc", "b", "c")], ...flows), [
      { link: "near", rateBps: 15_000 },
    ]);
    expect(impact).toMatchObject({ moved: [{ flowName: "g" }, { flowName: "h" }], violated: [] });
  });

  it("still judges requests normally unless they make a violated flow worse", () => {
    const state = stateOf(TWO_WAYS, bucket("pinned", ["near"], 15, 20));
    reportLinks(state, [{ link: "near", rateBps: 5e5 }]);
    expect(admit(state, bucket("elsewhere", ["far"], 1, 20)).decision.reason).toBe("ALL_SLAS_MET");
    expect(admit(state, bucket("beside", ["near"], 1, 99)).decision.reason).toBe("WOULD_BREAK_OTHERS");
  });

  it("takes an unknown or repeated link for an error", () => {
    expect(() => reportLinks(crowded(), [{ link: "xy", down: true }])).toThrow(/no link named "xy"/);
    expect(() => reportLinks(crowded(), [...NEAR_DOWN, ...NEAR_DOWN])).toThrow(/reported twice/);
  });
});

describe("whatIfDown", () => {
  it("tries each link in turn, lists the worst first, and changes nothing", () => {
    const state = crowded();
    const impacts = whatIfDown(state);
    expect(impacts.map(({ links, violated, moved }) => [links, violated.length, moved.length])).toEqual([
      [["near"], 2, 1],
      [["far"], 1, 0],
      [["back"], 0, 0],
    ]);
    expect(snapshot(state)).toEqual(snapshot(crowded()));
    expect(reportLinks(state, NEAR_DOWN)).toMatchObject(impacts[0]);
  });

  it("takes the opposite direction down too, on request", () => {
    const impacts = whatIfDown(crowded(), { links: ["back", "far"], bothDirections: true });
    expect(impacts).toMatchObject([{ links: ["back", "far"], stranded: ["resident"] }]);
  });
});
