import { describe, expect, it } from "vitest";
import { simulate } from "../../src/simulation/simulate.js";
import { flow, link, onOff, poisson, sla, tokenBucket, VOICE } from "../support/builders.js";

const QUICK = { maxEvents: 100_000 };
const TAIL = { prefactor: 1, scaleBits: 1000, growthSeconds: 1 };
const EBB = { kind: "ebb", rateBps: 1000, tail: TAIL } as const;
const alone = (traffic, more = {}, linkMore = {}) => ({
  links: [link("l", 1e6, linkMore)],
  flows: [flow("f", ["l"], traffic, more)],
});
const BASE = alone(poisson(5e5), { sla: sla(0.05, 1e-9) });

describe("simulate", () => {
  it("repeats for a seed, and differs for another", () => {
    const result = simulate(BASE, "f", { ...QUICK, seed: 7 });
    expect(simulate(BASE, "f", { ...QUICK, seed: 7 })).toEqual(result);
    expect(simulate(BASE, "f", { ...QUICK, seed: 7 + 2 ** 32 }).meanDelaySeconds).not.toEqual(result.meanDelaySeconds);
  });

  it("stores and forwards at each hop", () => {
    const names = ["a", "b", "c"];
    const links = names.map((name) => link(name, 1e6, { propagationSeconds: 0.001 }));
    const flows = [flow("f", names, { kind: "periodic", intervalSeconds: 1, packets: 1 })];
    expect(simulate({ links, flows }, "f", QUICK).perPacket.maxDelaySeconds).toBeCloseTo(3 * 0.013, 9);
  });

  it("loses none of a fluid that never queues, however small the buffer", () => {
    const network = alone(onOff(5e5, 0.1, 0.1), { packetBits: 0 }, { bufferBits: 200 });
    expect(simulate(network, "f", QUICK).perPacket.maxDelaySeconds).toBeLessThan(200 / 1e6);
  });

  it("says what the sample is too small to tell", () => {
    const { perPacket, notes } = simulate(BASE, "f", QUICK);
    expect(perPacket.quantiles.at(-1)).toMatchObject({
      violationProbability: 1e-9,
      delaySeconds: { value: null, upper: null },
    });
    expect(notes.join()).toMatch(/no upper limit/);
  });

  it("warns where a run is short beside the sources' memory", () => {
    expect(simulate(alone(onOff(1e4, 1e4, 1e4), { sources: 50 }), "f", QUICK).notes.join()).toMatch(
      /warms up for only/,
    );
  });

  it("finds the chance of any late packet within a horizon", () => {
    // Any packet at all is late, so this is the chance that a Poisson process of rate 2 has a point within 0.5 s.
    const promise = sla(0.001, 0.1, { guarantee: "OVER_HORIZON", horizonSeconds: 0.5 });
    const { overHorizon } = simulate(alone(poisson(24_000), { sla: promise }), "f", { maxEvents: 1_000_000 });
    expect(overHorizon!.violationProbability!.value).toBeCloseTo(1 - Math.exp(-1), 1.5);
  });

  it("says when the horizon is out of reach", () => {
    const promise = sla(1, 0.1, { guarantee: "OVER_HORIZON", horizonSeconds: 1e6 });
    const { overHorizon, notes } = simulate(alone(poisson(5e5), { sla: promise }), "f", QUICK);
    expect(overHorizon).toBeNull();
    expect(notes.join()).toMatch(/horizon is too long/);
  });

  it("leaves out what cannot affect the flow", () => {
    const links = [link("l", 1e6, { scheduler: "PRIORITY" }), link("after", 1e6)];
    const others = [flow("downstream", ["after"], EBB), flow("below", ["l"], EBB, { packetBits: 0, trafficClass: 1 })];
    const flows = [...BASE.flows, flow("x", ["l", "after"], poisson(1e5))];
    expect(simulate({ links, flows: [...flows, ...others] }, "f", QUICK)).toEqual(
      simulate({ links, flows }, "f", QUICK),
    );
  });

  it("includes what reaches the flow only through another", () => {
    const links = [link("a", 1e8, { scheduler: "PRIORITY" }), link("b", 1e7)];
    const flows = [
      flow("f", ["b"], tokenBucket(1e6, 12_000)),
      flow("cross", ["a", "b"], tokenBucket(8e6, 12_000), { trafficClass: 1 }),
      flow("hog", ["a"], tokenBucket(3e7, 1e6)),
    ];
    // The hog holds up 10 ms of cross traffic, which is at least six packets of 1.2 ms each.
    expect(simulate({ links, flows }, "f", QUICK).perPacket.maxDelaySeconds).toBeGreaterThan(6 * 0.0012);
  });

  it.each([
    ["an ordinary flow", BASE],
    ["an overloaded link", alone(poisson(1e9))],
    ["a billion sources in step", alone(VOICE, { sources: 1e9, correlationGroup: "g" })],
    ["a huge burst", alone({ kind: "periodic", intervalSeconds: 1e-3, packets: 1e9 })],
    ["a source that hardly ever sends", alone(onOff(1e3, 1e-3, 1e9))],
    ["a buffer below the packet size", alone(poisson(1e5), {}, { bufferBits: 1 })],
    ["a smooth fluid", alone(tokenBucket(1e5, 0), { packetBits: 0 })],
    ["tiny quanta", alone(poisson(1e5), {}, { service: { kind: "poisson", quantumBits: 1e-6 } })],
    [
      "a link that is hardly ever up",
      alone(poisson(1e5), {}, { service: { kind: "slotted", slotSeconds: 1, availability: 1e-12 } }),
    ],
  ])("keeps to its cap and survives JSON with %s", (_, network) => {
    const result = simulate(network, "f", QUICK);
    expect(result.events).toBeLessThanOrEqual(QUICK.maxEvents);
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });

  it("takes no packet that was still under way for the fastest", () => {
    const { minDelaySeconds, notes } = simulate(alone(poisson(1e9)), "f", QUICK);
    expect(notes.join()).toMatch(/reached the cap/);
    expect(minDelaySeconds).toBeCloseTo(0.012, 9);
  });

  it("names an overloaded link", () => {
    expect(simulate(alone(poisson(2e6)), "f", QUICK).notes.join()).toMatch(/"l" is overloaded/);
  });

  it.each([
    [alone(EBB), {}, /ebb traffic is a bound/],
    [alone(VOICE, {}, { service: { kind: "ebl", tail: TAIL } }), {}, /ebl service is a bound/],
    [alone(VOICE, {}, { down: true }), {}, /link "l" is down/],
    [{ links: [], flows: [] }, {}, /no flow "f"/],
    [alone(VOICE, { sources: 1e9 }), {}, /holds at most 200000/],
    [alone(VOICE, { sources: 1000 }), QUICK, /need a maxEvents of at least/],
    [BASE, { maxEvents: 1e12 }, /maxEvents must be/],
    [BASE, { seed: 0.5 }, /seed must be/],
    [BASE, { confidence: 0.5 }, /confidence must be/],
    [BASE, { violationProbabilities: [1] }, /violationProbabilities must be/],
    [BASE, { fluidPacketBits: 0 }, /fluidPacketBits must be/],
  ])("refuses with a sentence (%#)", (network, options: any, message) => {
    expect(() => simulate(network, "f", options)).toThrow(message);
  });
});
