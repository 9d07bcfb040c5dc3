import { describe, expect, it } from "vitest";
import { analyze } from "../../src/index.js";

const sla = (violationProbability: number, more = {}) => ({ maxDelay: "1s", violationProbability, ...more });
const delaysOf = (links: object[], flows: object[]) =>
  analyze({ links, flows } as never, { flows: ["f"] })[0].bounds.map(({ method, delaySeconds }) => [
    method,
    delaySeconds,
  ]);

/** Each flow goes most of the way round. */
function ring(prefix: string, size: number, rate: string, traffic: object, promise = sla(0)) {
  const names = Array.from({ length: size }, (_, i) => `${prefix}${i}`);
  return {
    links: names.map((name) => ({ name, rate, scheduler: "ARBITRARY", lineRate: "unlimited" })),
    flows: names.map((name, start) => ({
      name: name === "a0" ? "f" : name,
      path: [...names, ...names].slice(start, start + size - 1),
      traffic,
      sla: promise,
    })),
  };
}

describe("a bound does not depend on traffic that cannot reach the flow", () => {
  const bucket = { tokenBucket: { rate: "1Mbps", burst: "15kB" } };
  const slotted = { slotted: { slot: "1ms", exponential: { mean: "5kb" } } };
  const one = (more: object) => ({
    links: [{ name: "a0", rate: "10Mbps" }],
    flows: [{ name: "f", path: ["a0"], ...more }],
  });
  const watched = {
    "slotted traffic": one({ packetSize: "0b", traffic: slotted, sla: sla(1e-3, { guarantee: "PER_INSTANT" }) }),
    "a worst-case ring": ring("a", 5, "11Mbps", bucket),
    "a random ring": ring("a", 4, "30Mbps", { poisson: { rate: "1Mbps" } }, sla(1e-6)),
    "a horizon": one({ traffic: bucket, sla: sla(1e-6, { guarantee: "OVER_HORIZON", horizon: "1h" }) }),
    "a group": one({ traffic: bucket, sources: 3, correlationGroup: "g", sla: sla(1e-6) }),
  };
  const elsewhere = (more: object) => ({
    links: [{ name: "b", rate: "10Mbps" }],
    flows: [{ name: "x", path: ["b"], ...more }],
  });
  const unrelated = [
    elsewhere({ traffic: { poisson: { rate: "1kbps" } }, correlationGroup: "g" }),
    elsewhere({ traffic: { ebb: { rate: "1kbps", tail: { prefactor: 1, scale: "1kB", growthTime: "1h" } } } }),
    elsewhere({ traffic: { onOff: { peak: "20Mbps", meanOn: "10s", meanOff: "100s" } }, path: ["b"] }),
    ring("b", 9, "8.5Mbps", bucket),
  ];

  it.each(Object.entries(watched))("%s", (_, { links, flows }) => {
    const alone = delaysOf(links, flows);
    expect(alone.some(([, seconds]) => seconds !== null)).toBe(true);
    for (const other of unrelated)
      expect(delaysOf([...other.links, ...links], [...other.flows, ...flows])).toEqual(alone);
  });

  it("nor on traffic that only meets what has left it", () => {
    const { links, flows } = watched["a random ring"];
    const leaving = { name: "leaving", path: ["a2", "exit"], traffic: bucket };
    const all = [...links, { name: "exit", rate: "10Mbps" }];
    const heavy = { name: "heavy", path: ["exit"], traffic: { poisson: { rate: "8Mbps" } } };
    expect(delaysOf(all, [...flows, leaving, heavy])).toEqual(delaysOf(all, [...flows, leaving]));
  });
});
