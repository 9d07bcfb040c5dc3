import { describe, expect, it } from "vitest";
import { admitGroup } from "../../src/admission/admit.js";
import { bucket, ONE_LINK, routed, snapshot, stateOf, TWO_WAYS } from "./buckets.js";

describe("admitGroup", () => {
  it("admits all, each with the bound that it has once all are in", () => {
    const state = stateOf(ONE_LINK);
    const group = admitGroup(state, [bucket("f", ["ab"], 4, 20), bucket("g", ["ab"], 5, 20)]);
    expect(group.admitted).toBe(true);
    expect([...state.flows.values()]).toEqual(group.flows);
    for (const decision of group.decisions) expect(decision.analysis!.delaySeconds).toBeCloseTo(0.009, 6);
  });

  it("routes each member around those before it", () => {
    const { flows } = admitGroup(stateOf(TWO_WAYS), [routed("f", 15, 20), routed("g", 15, 20)]);
    expect(flows.map((flow) => flow.path)).toEqual([["near"], ["far"]]);
  });

  it("admits none if one does not fit, and says which", () => {
    const state = stateOf(ONE_LINK, bucket("old", ["ab"], 5, 20));
    const before = snapshot(state);
    const group = admitGroup(
      state,
      ["f", "g", "h"].map((name) => bucket(name, ["ab"], 10, 50)),
    );
    expect(group).toMatchObject({ admitted: false, flows: [] });
    expect(group.decisions.map(({ reason }) => reason)).toEqual([
      "GROUP_REJECTED",
      "WOULD_BREAK_OTHERS",
      "GROUP_REJECTED",
    ]);
    expect(group.decisions[0].explanation).toContain("`g` does not fit");
    expect(snapshot(state)).toEqual(before);
  });

  it("stores nothing in a dry run, or if a member is invalid", () => {
    const state = stateOf(ONE_LINK);
    const member = bucket("f", ["ab"], 1, 20);
    expect(admitGroup(state, [member], { dryRun: true }).admitted).toBe(true);
    expect(() => admitGroup(state, [member, member])).toThrow(/two flows named "f"/);
    expect(() => admitGroup(state, [member, bucket("g", ["xy"], 1, 20)])).toThrow(/flows\[1\]\.path/);
    expect(() => admitGroup(state, [])).toThrow(/at least one flow/);
    expect(state.flows.size).toBe(0);
  });
});
