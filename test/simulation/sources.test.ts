import { describe, expect, it } from "vitest";
import { Agenda } from "../../src/simulation/agenda.js";
import { Random } from "../../src/simulation/random.js";
import { sendersOf } from "../../src/simulation/sources/flow-senders.js";
import type { Freedom } from "../../src/simulation/sources/sender.js";
import { flow, onOff, poisson, tokenBucket } from "../support/builders.js";

function trace(traffic, seconds, seed, more = {}, freedom: Freedom | null = null) {
  const agenda = new Agenda(Infinity);
  const packets: { at: number; bits: number }[] = [];
  const { sender } = sendersOf(flow("f", ["l"], traffic, { packetBits: 100, ...more }), 10, freedom);
  sender.start({ agenda, random: new Random(seed), send: (bits, at) => packets.push({ at, bits }) });
  agenda.runWhile((dueSeconds) => dueSeconds < seconds);
  return packets;
}

const total = (packets) => packets.reduce((sum, { bits }) => sum + bits, 0);
const slotted = (amount) => ({ kind: "slotted", slotSeconds: 1, amount });
const ONE_WAY_CHAIN = {
  kind: "markov",
  amountsBits: [0, 800, 0],
  transitions: [
    [0.5, 0.5, 0],
    [0, 0, 1],
    [1, 0, 0],
  ],
};

describe.each([
  ["poisson", poisson(200), {}],
  ["onOff", onOff(800, 1, 3), {}],
  ["ten onOff fluids", onOff(80, 1, 3), { packetBits: 0, sources: 10 }],
  ["tokenBucket", tokenBucket(200, 450), {}],
  ["tokenBucket with a peak", tokenBucket(200, 450, 500), {}],
  ["periodic", { kind: "periodic", intervalSeconds: 1.5, packets: 3 }, {}],
  ["slotted exponential", slotted({ kind: "exponential", meanBits: 200 }), {}],
  ["slotted poisson", slotted({ kind: "poisson", sizeBits: 400, meanCount: 0.5 }), {}],
  ["slotted poisson with a large count", slotted({ kind: "poisson", sizeBits: 0.25, meanCount: 800 }), {}],
  ["slotted markov", slotted(ONE_WAY_CHAIN), {}],
])("%s", (_, traffic, more) => {
  it("sends its mean rate in the long run", () => {
    expect(total(trace(traffic, 20_000, 1, more)) / 20_000 / 200).toBeCloseTo(1, 1);
  });

  it("sends it from the first instant on", () => {
    // Whole packets end only at some places in a slot.
    const seconds = traffic.kind === "slotted" ? 1 + 1e-9 : 0.4;
    const bits = Array.from({ length: 20_000 }, (_, seed) => total(trace(traffic, seconds, seed, more)));
    expect(bits.reduce((a, b) => a + b) / 20_000 / seconds / 200).toBeCloseTo(1, 1);
  });
});

it.each([
  [450, Infinity],
  [450, 500],
  [100, 500],
  [1000, 200],
])("a bucket of %d bits with peak %d fills its envelope and never exceeds it", (burstBits, peakBps) => {
  const packets = trace(tokenBucket(200, burstBits, peakBps), 150, 3);
  let closest = -Infinity;
  packets.forEach((first, start) => {
    let bits = 0;
    for (const { at, bits: more } of packets.slice(start)) {
      const span = at - first.at;
      bits += more;
      const bucketBits = burstBits + 200 * span;
      expect(bits - Math.min(bucketBits, peakBps === Infinity ? Infinity : 100 + peakBps * span)).toBeLessThan(1e-6);
      closest = Math.max(closest, bits - bucketBits);
    }
  });
  expect(closest).toBeCloseTo(peakBps > 200 ? 0 : 100 - burstBits, 6);
});

describe.each<Freedom>([
  { smallestBits: 30, packetSizes: "smallest", longestPeriodSeconds: null },
  { smallestBits: 30, packetSizes: "mixed", longestPeriodSeconds: null },
  { smallestBits: 100, packetSizes: "mixed", longestPeriodSeconds: null },
  { smallestBits: 30, packetSizes: "mixed", longestPeriodSeconds: 5 },
])("a source with %j", (freedom) => {
  it.each([Infinity, 500, 200])(
    "keeps to its sizes and its bucket with peak %d, and nearly uses its rate",
    (peakBps) => {
      const packets = trace(tokenBucket(200, 450, peakBps), 600, 3, {}, freedom);
      let [tokens, peakTokens, last] = [450, 100, 0];
      for (const { at, bits } of packets) {
        tokens = Math.min(450, tokens + 200 * (at - last)) - bits;
        if (peakBps < Infinity) peakTokens = Math.min(100, peakTokens + peakBps * (at - last)) - bits;
        last = at;
        expect(Math.min(tokens, peakTokens, bits - freedom.smallestBits, 100 - bits)).toBeGreaterThan(-1e-6);
      }
      expect(total(packets) / 600).toBeGreaterThan(0.9 * 200);
    },
  );

  it("keeps to its count of packets in every interval", () => {
    const packets = trace({ kind: "periodic", intervalSeconds: 1.5, packets: 3 }, 600, 3, {}, freedom);
    const spans = packets.slice(3).map(({ at }, index) => at - packets[index].at);
    expect(Math.min(...spans)).toBeCloseTo(1.5, 9);
    expect(Math.min(...packets.map(({ bits }) => bits))).toBe(freedom.smallestBits);
  });
});
