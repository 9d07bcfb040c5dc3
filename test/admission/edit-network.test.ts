import { describe, expect, it } from "vitest";
import { editNetwork, editSlaTarget, type NetworkEdit } from "../../src/admission/edits.js";
import { sla } from "../support/builders.js";
import { A_TO_B, bucket, ONE_LINK, snapshot, stateOf, TWO_WAYS, wire } from "./buckets.js";

const slowed = (rateBps: number) => wire("near", "a", "b", 1, { rateBps, lineRateBps: rateBps });
const busy = () =>
  stateOf(
    TWO_WAYS,
    bucket("tight", ["near"], 5, 20, { routing: A_TO_B }),
    bucket("loose", ["near"], 5, 50, { routing: A_TO_B }),
  );

describe("editNetwork", () => {
  it.each<[string, NetworkEdit]>([
    ["a new link", { addLinks: [wire("back", "b", "a")] }],
    ["a slower link that still fits", { changeLinks: [slowed(6e5)] }],
    ["the removal of an idle link", { removeLinks: ["far"] }],
    ["a policy that still admits", { policy: { methods: ["TFA"], allowEstimates: false } }],
    ["a removal with rerouting", { removeLinks: ["near"], reroute: true }],
    [
      "a replacement with rerouting",
      { addLinks: [wire("new", "a", "b")], removeLinks: ["near", "far"], reroute: true },
    ],
  ])("accepts %s, alike in a dry run, with a change that replays", (_, edit) => {
    const [state, follower] = [busy(), busy()];
    const dry = editNetwork(state, edit, { dryRun: true });
    expect(snapshot(state)).toEqual(snapshot(follower));
    const outcome = editNetwork(state, edit);
    expect(outcome).toEqual({ ...dry, accepted: true });
    expect(snapshot(state)).not.toEqual(snapshot(follower));
    follower.apply(structuredClone(outcome.change!));
    expect(snapshot(state)).toEqual(snapshot(follower));
  });

  it.each<[NetworkEdit, string[], RegExp]>([
    [{ changeLinks: [slowed(4e5)] }, ["tight"], /raise the bound of `tight` from 11 ms to 26 ms/],
    [{ changeLinks: [slowed(1e4)] }, ["loose", "tight"], /`near` would be 200% loaded/],
    [{ removeLinks: ["near"] }, ["loose", "tight"], /take away the path of `tight` and `loose`. With rerouting/],
    [{ removeLinks: ["near", "far"], reroute: true }, ["loose", "tight"], /No other path fits 2 flows/],
    [{ changeLinks: [wire("near", "a", "c")] }, ["loose", "tight"], /take away the path/],
    [{ policy: { methods: ["TANDEM_ERLANG"], allowEstimates: false } }, ["loose", "tight"], /with no bound/],
  ])("refuses %j and lists what it would break", (edit, broken, explanation) => {
    const state = busy();
    const outcome = editNetwork(state, edit);
    expect(outcome).toMatchObject({ accepted: false, change: null });
    expect(outcome.brokenFlows.map((flow) => flow.flowName).sort()).toEqual(broken);
    expect(outcome.explanation).toMatch(explanation);
    expect(snapshot(state)).toEqual(snapshot(busy()));
  });

  it("leaves a link down when it is changed", () => {
    const state = stateOf([wire("ab", "a", "b", 0, { down: true })]);
    editNetwork(state, { changeLinks: [wire("ab", "a", "b", 7)] });
    expect(state.links.get("ab")).toMatchObject({ down: true, propagationSeconds: 0.007 });
  });

  it.each<[NetworkEdit, RegExp]>([
    [{ addLinks: [slowed(1e6)] }, /already a link named "near"/],
    [{ removeLinks: ["xy"] }, /no link named "xy"/],
    [{ changeLinks: [slowed(1e6)], removeLinks: ["near"] }, /"near" twice/],
  ])("takes %j for an error", (edit, message) => {
    expect(() => editNetwork(busy(), edit)).toThrow(message);
  });
});

describe("editSlaTarget", () => {
  const gold = () => stateOf(ONE_LINK, bucket("f", ["ab"], 5, 20, { slaTarget: "gold" }), bucket("own", ["ab"], 5, 20));

  it("gives the new SLA to the target's flows alone", () => {
    const state = gold();
    expect(editSlaTarget(state, "gold", sla(0.012, 0), { dryRun: true }).accepted).toBe(true);
    expect(snapshot(state)).toEqual(snapshot(gold()));
    editSlaTarget(state, "gold", sla(0.012, 0));
    expect(["f", "own"].map((name) => state.flows.get(name)!.sla!.maxDelaySeconds)).toEqual([0.012, 0.02]);
  });

  it("refuses an SLA that a flow would miss", () => {
    const state = gold();
    const outcome = editSlaTarget(state, "gold", sla(0.009, 0));
    expect(outcome.explanation).toMatch(/^Refused: `f` would miss the new SLA: its bound would be 10 ms/);
    expect(outcome.brokenFlows).toMatchObject([{ flowName: "f", delayBeforeSeconds: expect.closeTo(0.01, 6) }]);
    expect(snapshot(state)).toEqual(snapshot(gold()));
  });

  it("lets the SLA of a violated flow be loosened", () => {
    const state = gold();
    state.apply({ setLinks: [{ ...ONE_LINK[0], down: true }] });
    expect(editSlaTarget(state, "gold", sla(0.03, 0)).accepted).toBe(true);
  });
});
