import { expect, it } from "vitest";
import { admit, admitGroup, modify } from "../../src/admission/admit.js";
import { editNetwork, type NetworkEdit } from "../../src/admission/edits.js";
import { headroom } from "../../src/admission/headroom.js";
import { reportLinks, whatIfDown } from "../../src/admission/link-failures.js";
import type { Flow } from "../../src/network/flow.js";
import { sla, tokenBucket } from "../support/builders.js";
import { bucket, stateOf, wire } from "./buckets.js";
import { FORK, linkClass, TO_BOTH, VOICE_FIRST } from "./ports.js";

// Alone, its burst of 5 kbit waits 5 ms at `up` and nowhere else. So the bounds are 5 ms near, and 15 ms far.
const cast = (limitMs: number | null, more: Partial<Flow> = {}) =>
  bucket("tv", [], 5, limitMs, { ...TO_BOTH, ...more });
const withRight = (more: object) => [FORK[0], FORK[1], { ...FORK[2], ...more }];

it("says which receiver is worst", () => {
  const { explanation } = admit(stateOf(FORK), cast(20)).decision;
  expect(explanation).toMatch(/its bound is 15 ms .* The worst of its 2 paths leads to `far` over `up`, `right`\./);
  const broken = admit(stateOf(FORK, cast(20)), bucket("x", ["right"], 8, null)).decision;
  expect(broken.explanation).toContain("The worst of the 2 paths of `tv` leads to `far`");
  expect(broken.bottleneck?.link).toBe("right");
});

it("blames the near receiver where only its jitter is over the limit", () => {
  const state = stateOf(FORK, bucket("x", ["left"], 6, null));
  const { explanation, bottleneck } = admit(
    state,
    cast(null, { sla: sla(1, 0, { maxJitterSeconds: 0.008 }) }),
  ).decision;
  expect(explanation).toMatch(/its jitter would be up to 11\S* ms .* leads to `near`/);
  expect(bottleneck?.link).toBe("left");
});

it("finds an overload, or best effort, on a later path", () => {
  const slow = admit(stateOf(withRight({ rateBps: 5000, lineRateBps: 5000 })), cast(20)).decision;
  expect(slow).toMatchObject({ reason: "OVERLOAD", bottleneck: { link: "right", load: 2 } });
  const starved = admit(stateOf(withRight(VOICE_FIRST)), cast(20, { trafficClass: 1 })).decision;
  expect(starved.explanation).toMatch(/leads to `far` .* Best effort may fill class 1 of link `right`/);
});

it("does not let a late receiver be a licence to make another late", () => {
  const state = stateOf(FORK, cast(12));
  expect(state.fits({ setFlows: [bucket("x", ["left"], 3, null)] })).toBe(true);
  expect(state.fits({ setFlows: [bucket("x", ["left"], 8, null)] })).toBe(false);
});

it("has no route while any of its links is down", () => {
  const state = stateOf(withRight({ down: true }));
  const { reason, explanation } = admit(state, cast(null)).decision;
  expect([reason, explanation]).toEqual(["NO_ROUTE", "Rejected: its paths cross `right`, which is down."]);
  expect(headroom(state, cast(20)).count).toBe(0);
});

it("is stranded by a failure on one path, while its other copies still load the network", () => {
  const state = stateOf(FORK, cast(20));
  const lost = { stranded: ["tv"], violated: [{ flowName: "tv" }] };
  expect(whatIfDown(state, { links: ["right"] })).toMatchObject([lost]);
  expect(reportLinks(state, [{ link: "right", down: true }])).toMatchObject(lost);
  expect(state.linkStatuses(0).map(({ meanTrafficBps }) => meanTrafficBps)).toEqual([10_000, 10_000, 0]);
  expect(state.margins({ link: "right" }, 9).totalCount).toBe(1);
  expect(reportLinks(state, [{ link: "right", down: false }]).restored).toEqual(["tv"]);
});

it.each<[NetworkEdit, string]>([
  [{ removeLinks: ["right"], reroute: true }, "which would be removed"],
  [{ changeLinks: [{ ...FORK[2], overheadBits: 304 }] }, "it adds overhead to each packet, and a fluid has none"],
  [
    { changeLinks: [{ ...FORK[2], scheduler: "DRR", classes: [linkClass(1, { quantumBits: 1000 })] }] },
    "could no longer carry it: it has only class 1",
  ],
  [{ changeLinks: [wire("right", "elsewhere", "far")] }, "does not connect"],
])("refuses an edit that takes a later path away (%#)", (edit, words) => {
  const { accepted, brokenFlows } = editNetwork(stateOf(FORK, cast(null)), edit);
  expect(accepted).toBe(false);
  expect(brokenFlows).toMatchObject([{ flowName: "tv", explanation: expect.stringContaining(words) }]);
});

it("frees a receiver's links when an update drops it", () => {
  const state = stateOf(FORK, cast(20));
  expect(modify(state, bucket("tv", ["up", "left"], 5, 6)).flow).not.toBeNull();
  expect(modify(state, cast(6)).flow).toBeNull();
  expect(state.linkStatuses(0).map(({ flowCount }) => flowCount)).toEqual([1, 1, 0]);
});

it("counts headroom and makes offers by the worst receiver", () => {
  expect(headroom(stateOf(FORK), cast(27)).count).toBe(3);
  const { counterOffer } = admit(stateOf(FORK), cast(27, { sources: 5 }), { counterOffer: true }).decision;
  expect(counterOffer!.sources).toBe(3);
  expect(counterOffer!.maxDelaySeconds).toBeCloseTo(0.035, 3);
});

it("keeps every path and the smallest packet in an offer of a lower rate", () => {
  // Overhead doubles these packets on `right`, which so takes just under 500 kbit/s of them.
  const request = cast(1000, { traffic: tokenBucket(800_000, 5000), packetBits: 1000, minPacketBits: 1000 });
  const { decision } = admit(stateOf(withRight({ overheadBits: 1000 })), request, { counterOffer: true });
  expect([499_000, 500_000]).toContain(decision.counterOffer!.rateBps);
});

it("names the receiver that is worst once its whole group is in place", () => {
  const { decisions } = admitGroup(stateOf(FORK), [cast(100), bucket("x", ["left"], 30, null)]);
  expect(decisions[0].explanation).toMatch(/^Admitted.* leads to `near`/);
});
