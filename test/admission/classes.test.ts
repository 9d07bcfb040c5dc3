import { describe, expect, it } from "vitest";
import { admit } from "../../src/admission/admit.js";
import { editNetwork } from "../../src/admission/edits.js";
import { headroom } from "../../src/admission/headroom.js";
import { reportLinks } from "../../src/admission/link-failures.js";
import type { Link } from "../../src/network/link.js";
import { sla, tokenBucket } from "../support/builders.js";
import { bucket, routed, stateOf, wire } from "./buckets.js";
import { linkClass, VOICE_FIRST } from "./ports.js";

const port = (more: Partial<Link>) => stateOf([wire("ab", "a", "b", 0, more)]);
const atRate = (rateBps: number) => bucket("f", ["ab"], 5, 1000, { traffic: tokenBucket(rateBps, 5000) });
const TWO_QUANTA = [linkClass(0, { quantumBits: 1000 }), linkClass(1, { quantumBits: 3000, bestEffortBits: 1000 })];

describe("best effort", () => {
  it.each([
    [0, 1, "Best effort may fill class 1 of link `ab` without limit. Give the flow a class that is served before"],
    [1e-6, 2, "without limit, and is served before class 2. Give the flow a class"],
  ])("leaves no promise at %d to class %i, and the flow is told why", (probability, trafficClass, words) => {
    const request = bucket("f", ["ab"], 5, null, { trafficClass, sla: sla(1, probability) });
    const { reason, explanation } = admit(port(VOICE_FIRST), request).decision;
    expect(reason).toBe("OWN_SLA_NOT_MET");
    expect(explanation).toContain(words);
  });

  it("calls for classes where the port has one queue", () => {
    const { explanation } = headroom(port({ ...VOICE_FIRST, scheduler: "FIFO" }), bucket("f", ["ab"], 5, 100));
    expect(explanation).toMatch(/^None fits: .* one queue of link `ab` without limit\. Give the link a scheduler/);
  });

  it("admits background traffic beside it, and voice above it", () => {
    const state = port(VOICE_FIRST);
    expect(admit(state, bucket("bulk", ["ab"], 500, null, { trafficClass: 1 })).flow).not.toBeNull();
    const { explanation, bottleneck } = admit(state, bucket("f", ["ab"], 5, 8)).decision;
    expect(explanation).toMatch(/its bound is 7 ms .* 2% loaded, where class 0 \(`voice`\) takes 1% of/);
    expect(bottleneck).toEqual({ link: "ab", load: 0.02 });
  });

  it("is not let into the class of an admitted flow by an edit", () => {
    const state = stateOf([wire("ab", "a", "b")], bucket("f", ["ab"], 5, 100, { trafficClass: 1 }));
    const { explanation } = editNetwork(state, { changeLinks: [wire("ab", "a", "b", 0, VOICE_FIRST)] });
    expect(explanation).toMatch(/^Refused: it would leave `f` with no bound .* Best effort may fill class 1/);
  });
});

it("tells a flow that an interleaved regulator can hold it up, and the remedy works", () => {
  const request = bucket("f", ["ab", "bc", "cd"], 5, 100);
  const row = (regulator: Link["regulator"]) =>
    stateOf([wire("ab", "a", "b"), wire("bc", "b", "c"), wire("cd", "c", "d", 0, { regulator })]);
  const { explanation, bottleneck } = admit(row("INTERLEAVED"), request).decision;
  expect(explanation).toMatch(/regulator of link `cd` may hold packets without limit, since `bc` .* PER_FLOW/);
  expect(bottleneck?.link).toBe("cd");
  expect(admit(row("PER_FLOW"), request).flow).not.toBeNull();
});

it.each<[Partial<Link>, number, RegExp]>([
  [
    { scheduler: "PRIORITY", classes: [linkClass(0, { name: "video", idleSlopeBps: 200_000 })] },
    210_000,
    /^Rejected: class 0 \(`video`\) of `ab` would carry 210 kb\S+, and its idle slope is 200 kb/,
  ],
  [
    { scheduler: "DRR", classes: TWO_QUANTA },
    260_000,
    /class 0 of `ab` would carry 260 kb\S+, and its share is 250 kb/,
  ],
  [VOICE_FIRST, 1_200_000, /`ab` would be 120% loaded, so its queue for class 0 \(`voice`\) could grow/],
])("names the class that is overloaded, and what limits it (%#)", (more, rateBps, words) => {
  const { reason, explanation } = admit(port(more), atRate(rateBps)).decision;
  expect(reason).toBe("OVERLOAD");
  expect(explanation).toMatch(words);
});

it("says that a token bucket was taken to send 46 B packets, only where that costs it", () => {
  const request = { ...atRate(600_000), packetBits: 4000 };
  const explain = (more: Partial<Link>, amended = {}) =>
    admit(port(more), { ...request, ...amended }).decision.explanation;
  // 38 B on 46 B is 83% more, which takes 600 kbit/s to 1,096.
  expect(explain({ overheadBits: 304 })).toMatch(/110% loaded.* taken to send 46 B packets, .* `ab` adds 83%/);
  expect(explain({ overheadBits: 304 }, { minPacketBits: 4000 })).toMatch(/^Admitted.*65% loaded\.$/);
  expect(explain({ overheadBits: 304 }, { packetBits: 368 })).not.toContain("taken to send");
  expect(explain({})).not.toContain("taken to send");
});

describe("routing", () => {
  const starving = [1, 2, 3].map((ms) => wire(`full${ms}`, "a", "b", ms, VOICE_FIRST));

  it("keeps a flow with an SLA off links that starve its class, and lets background traffic on", () => {
    const state = stateOf([...starving, wire("clear", "a", "b", 4), wire("spare", "a", "b", 5)]);
    const { path, pathsTried } = admit(state, routed("f", 5, 100, { trafficClass: 1 })).decision;
    expect([path, pathsTried.length]).toEqual([["clear"], 1]);
    expect(admit(state, routed("bulk", 5, null, { trafficClass: 1 })).decision.path).toEqual(["full1"]);
    expect(admit(state, routed("voice", 5, 100)).decision.path).toEqual(["full1"]);
    expect(reportLinks(state, [{ link: "clear", down: true }]).moved).toMatchObject([{ toPath: ["spare"] }]);
  });

  it.each<[Partial<Link>, number, string]>([
    [VOICE_FIRST, 1, "`ab`, where no SLA can be promised to it. Best effort may fill class 1"],
    [{ scheduler: "DRR", classes: TWO_QUANTA }, 2, "The shortest crosses `ab`, which has only classes 0, 1."],
    [{ overheadBits: 304 }, 0, "which adds overhead to each packet, and a fluid has none."],
  ])("says why there is no route (%#)", (more, trafficClass, words) => {
    const { reason, explanation } = admit(port(more), routed("f", 5, 100, { trafficClass })).decision;
    expect(reason).toBe("NO_ROUTE");
    expect(explanation).toContain(words);
  });
});
