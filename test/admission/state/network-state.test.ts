import { describe, expect, it } from "vitest";
import { createNetworkState } from "../../../src/admission/network-state.js";
import { analyzeNetwork } from "../../../src/calculus/analyze.js";
import type { Policy } from "../../../src/calculus/policy.js";
import type { Flow } from "../../../src/network/flow.js";
import type { Link } from "../../../src/network/link.js";
import { flow, link, onOff, poisson, sla, tokenBucket } from "../../support/builders.js";

/** On a FIFO link of 1 Mbit/s each of these adds its burst, in microseconds, to everyone's worst case. */
const bucket = (
  name: string,
  linkName: string,
  burstBits: number,
  maxDelaySeconds: number | null,
  more: Partial<Flow> = {},
) =>
  flow(name, [linkName], tokenBucket(100, burstBits), {
    packetBits: 0,
    sla: maxDelaySeconds === null ? null : sla(maxDelaySeconds, 0),
    ...more,
  });
const links = [link("a", 1e6), link("b", 1e6)];

describe.each([10, 300])("with %i flows of 1 ms each", (count) => {
  const total = count / 1000;
  const crowded = () =>
    createNetworkState({
      links,
      flows: Array.from({ length: count }, (_, i) =>
        bucket(`f${i}`, "a", 1000, total + (i + 1.5) / 1000, { slaTarget: `t${i % 2}` }),
      ),
    });

  it("admits what fits to the last bit, whatever the slack in its budgets", () => {
    const state = crowded();
    expect(state.tryApply({ setFlows: [bucket("x", "a", 1499, null)] }).fits).toBe(true);
    expect(
      state.tryApply({ setFlows: [bucket("y", "a", 2, null)] }).conflicts.map(({ after }) => after.flowName),
    ).toEqual(["f0"]);
    state.apply({ removeFlows: ["f5"] });
    expect(state.tryApply({ setFlows: [bucket("y", "a", 1000, null)] }).fits).toBe(true);
  });

  it("lists the worst conflicts first, and leaves no trace of a rejection", () => {
    const state = crowded();
    const before = state.margins({}, 5);
    const { fits, conflicts, bottleneck } = state.tryApply({ setFlows: [bucket("x", "a", 4000, null)] });
    expect([fits, bottleneck?.link]).toEqual([false, "a"]);
    expect(conflicts.map(({ after }) => after.flowName)).toEqual(["f0", "f1", "f2"]);
    expect(conflicts[0].delayBeforeSeconds).toBeCloseTo(total, 6);
    expect(conflicts[0].after.delaySeconds).toBeCloseTo(total + 0.004, 6);
    expect(state.flows.has("x")).toBe(false);
    expect(state.margins({}, 5)).toEqual(before);
  });

  it("keeps a judgement small however many flows would break", () => {
    const { conflicts, conflictsTruncated, overload } = crowded().judge({ setFlows: [flow("x", ["a"], poisson(2e6))] });
    expect(conflicts.length).toBeLessThanOrEqual(25);
    expect(conflictsTruncated).toBe(conflicts.length < count);
    expect(overload?.load).toBeCloseTo(2 + count / 1e4, 9);
  });

  it("gives the exact bound on request", () => {
    const analysis = crowded().analysis(`f${count - 1}`, true)!;
    expect(analysis.exact).toBe(true);
    expect(analysis.delaySeconds).toBeCloseTo(total, 6);
  });

  it("pages and filters margins, tightest first", () => {
    const state = crowded();
    const names = (...query: Parameters<typeof state.margins>) =>
      state.margins(...query).margins.map((m) => m.flowName);
    expect(names({ belowSeconds: 0.004 }, 2, 1).slice(0, 1)).toEqual([names({ belowSeconds: 0.004 }, 9)[1]]);
    expect(state.margins({ slaTarget: "t1" }, 1).totalCount).toBe(count / 2);
    expect(state.margins({ link: "b" }, 1).totalCount).toBe(0);
    const margins = state.margins({}, count).margins.map((margin) => margin.marginSeconds!);
    expect(margins).toEqual(margins.toSorted((x, y) => x - y));
  });
});

it("says that a bound comes from budgets with slack", () => {
  const flows = Array.from({ length: 300 }, (_, i) => bucket(`f${i}`, "a", 1000, 10));
  const analysis = createNetworkState({ links, flows }).analysis("f0")!;
  expect(analysis.exact).toBe(false);
  expect(analysis.delaySeconds).toBeGreaterThan(0.3);
});

it("judges normally what does not make a violated flow worse", () => {
  const state = createNetworkState({ links, flows: [bucket("late", "a", 5000, 0.001)] });
  expect(state.margins({ violatedOnly: true }, 9).totalCount).toBe(1);
  expect(state.fits({ setFlows: [bucket("x", "b", 1000, 0.002)] })).toBe(true);
  expect(state.fits({ setFlows: [bucket("x", "a", 1000, null)] })).toBe(false);
});

it("carries a flow's traffic only as far as a link that is down", () => {
  const flows = [bucket("cut", "a", 1000, 1, { path: ["a", "b"] }), bucket("beyond", "b", 2000, 1)];
  const state = createNetworkState({ links, flows });
  state.apply({ setLinks: [link("a", 1e6, { down: true })] });
  expect(state.analysis("cut")).toMatchObject({ meetsSla: false, delaySeconds: null });
  expect(state.analysis("beyond")!.delaySeconds).toBeCloseTo(0.002, 9);
  const [down, up] = state.linkStatuses(0);
  expect([down.delaySeconds, up.flowCount, up.load]).toEqual([null, 1, 1e-4]);
  expect(up.backlogBits).toBeCloseTo(2000, 4);
});

describe("a burst of 80 ms in a large network", () => {
  const flows = Array.from({ length: 300 }, (_, i) => flow(`f${i}`, ["l"], poisson(1e6), { sla: sla(0.05, 1e-9) }));
  const judge = (maxDelaySeconds: number | null) =>
    createNetworkState({ links: [link("l", 1e9)], flows }).judge({
      setFlows: [
        flow("x", ["l"], tokenBucket(1e7, 8e7), { sla: maxDelaySeconds === null ? null : sla(maxDelaySeconds, 1e-3) }),
      ],
    });

  it("is rejected on a figure that the others' bounds cannot be below", () => {
    const { fits, conflicts, overload } = judge(null);
    expect([fits, overload]).toEqual([false, null]);
    expect(conflicts[0].after.delayAtLeastSeconds).toBeGreaterThan(0.05);
    expect(conflicts[0].after.delayAtLeastSeconds).toBeLessThan(0.081);
  });

  it("is still told whether it meets its own SLA", () => {
    expect([judge(0.06), judge(1)].map(({ requested }) => requested[0].meetsSla)).toEqual([false, true]);
  });
});

describe("a heavy flow in a large network, which a full analysis admits", () => {
  function expectAdmitted(links: Link[], [heavy, ...others]: Flow[], policy?: Policy) {
    const crowd = Array.from({ length: 201 }, (_, i) => flow(`z${i}`, ["z"], poisson(1e3)));
    const network = { links: [...links, link("z", 1e9)], flows: [...others, ...crowd] };
    expect(analyzeNetwork({ ...network, flows: [heavy, ...network.flows] }, null, policy)[0].meetsSla).toBe(true);
    expect(createNetworkState(network, policy).fits({ setFlows: [heavy] })).toBe(true);
  }

  it("gets in where one method meets its delay, and only ENVELOPE its mean", () => {
    const group = { correlationGroup: "g" };
    const promise = sla(1, 1e-9, { guarantee: "PER_INSTANT", maxMeanDelaySeconds: 0.62 });
    expectAdmitted(
      [link("l", 793e3, { propagationSeconds: 0.00729 })],
      [
        flow("f", ["l"], onOff(43_700, 0.00847, 0.0263), { ...group, sources: 20, packetBits: 1000, sla: promise }),
        flow("g", ["l"], onOff(346e3, 0.0262, 0.0169), { ...group, sources: 2, packetBits: 4000 }),
      ],
    );
  });

  it("gets in where the search for θ does worse without jitter than with it", () => {
    const [fluid, group] = [{ packetBits: 0 }, { correlationGroup: "g" }];
    expectAdmitted(
      [link("l", 5.38e6), link("in", 1.88e6)],
      [
        flow("f", ["l"], tokenBucket(1.58e6, 2500), { ...fluid, sla: sla(1.83, 0.1, { guarantee: "PER_INSTANT" }) }),
        flow("g", ["l"], tokenBucket(97_400, 12_000), { ...fluid, ...group, sources: 5 }),
        flow("h", ["in", "l"], tokenBucket(113e3, 30_000), { ...fluid, sources: 5 }),
        flow("i", ["l"], tokenBucket(83_500, 480_000), { ...group, sources: 20 }),
      ],
      { methods: ["ENVELOPE"], allowEstimates: false },
    );
  });
});

it("protects a violated flow again once a faster link has let it recover", () => {
  const state = createNetworkState({ links, flows: [bucket("late", "a", 5000, 0.001)] });
  expect(state.tryApply({ setLinks: [link("a", 1e7)] }).fits).toBe(true);
  expect(state.fits({ setFlows: [bucket("x", "a", 30_000, null)] })).toBe(false);
});

it("lets no flow, however small, into the queue of a violated one", () => {
  const state = createNetworkState({ links, flows: [bucket("late", "a", 5000, 0.001)] });
  expect(state.fits({ setFlows: [bucket("x", "a", 1, null)] })).toBe(false);
});

it("admits background traffic that a slow line keeps from overloading a fast link", () => {
  const flows = Array.from({ length: 210 }, (_, i) => flow(`f${i}`, ["fast"], poisson(1e5), { sla: sla(0.05, 1e-6) }));
  const state = createNetworkState({ links: [link("slow", 1e6), link("fast", 1e9)], flows });
  state.apply({ setFlows: [flow("x", ["slow", "fast"], poisson(2e9))] });
  expect(state.fits({ setFlows: [flow("y", ["slow", "fast"], poisson(1e6))] })).toBe(true);
});
