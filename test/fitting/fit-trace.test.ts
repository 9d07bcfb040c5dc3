import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fitTokenBucket, fitTrace } from "../../src/fitting/fit-trace.js";
import { fitMarkov } from "../../src/fitting/markov.js";
import { PackedTrace } from "../../src/fitting/packed-trace.js";
import { checkPromise, type PromiseDelay, replay } from "../../src/fitting/replay.js";
import { checkTraffic } from "../../src/network/traffic.js";

const traceOf = (sizesBits: number[]) => ({ timesSeconds: [...sizesBits.keys()], sizesBits });
const noisy = traceOf(
  fc.sample(fc.integer({ min: 1, max: 100 }), { seed: 1, numRuns: 1000 }).map((bytes) => 8 * bytes),
);

describe("fitTokenBucket", () => {
  it("gives the least burst that covers every stretch of the trace", () => {
    let excess = 0;
    for (let first = 0; first < 1000; first++) {
      for (let last = first, sum = 0; last < 1000; last++)
        excess = Math.max(excess, (sum += noisy.sizesBits[last]) - 480 * (last - first));
    }
    expect(fitTokenBucket(noisy, 480).burstBits).toBe(excess);
  });

  it("covers intervals with one's amount at its end, and a later one's at its start", () => {
    const amounts = noisy.sizesBits.slice(0, 200);
    let excess = 0;
    for (let first = 0; first < 200; first++) {
      for (let last = first, sum = 0; last < 200; last++)
        excess = Math.max(excess, (sum += amounts[last]) - 480 * Math.max(0, last - first - 1));
    }
    expect(fitTokenBucket({ ...traceOf(amounts), spansSeconds: amounts.map(() => 1) }, 480).burstBits).toBe(excess);
  });
});

describe("PackedTrace", () => {
  it("gives back every packet exactly, in the order of time", () => {
    const packet = fc.tuple(fc.integer({ min: -1e15, max: 1e15 }), fc.integer({ min: 1, max: 2 ** 24 }));
    const property = fc.property(
      fc.uniqueArray(packet, { selector: ([time]) => time, maxLength: 40, size: "max" }),
      (packets) => {
        const trace = new PackedTrace(4);
        for (const [nanoseconds, bytes] of packets) trace.add(nanoseconds, bytes);
        const seen: number[][] = [];
        trace.forEach((seconds, bits) => seen.push([seconds, bits]));
        const sorted = packets.toSorted(([a], [b]) => a - b);
        expect(seen).toEqual(sorted.map(([time, bytes]) => [(time - sorted[0][0]) / 1e9, 8 * bytes]));
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

describe("fitMarkov", () => {
  it("counts the moves between levels", () => {
    const trace = traceOf(Array(100).fill([8, 8, 8, 800]).flat());
    expect(fitMarkov(trace, { slotSeconds: 1, regimeQuantiles: [] }).amount).toEqual({
      kind: "markov",
      amountsBits: [8, 800],
      transitions: [
        [expect.closeTo(2 / 3, 7), expect.closeTo(1 / 3, 7)],
        [1, 0],
      ],
    });
  });
});

describe("replay", () => {
  it("counts the packets that are later than promised", () => {
    // Four packets at once wait 1, 2, 3 and 4 s at 8 bit/s.
    const queue = replay({ timesSeconds: [0, 0, 0, 0], sizesBits: [8, 8, 8, 8] }, 4, 0.5);
    expect(checkPromise(queue, 0.25, 3)).toMatchObject({
      seenViolationRate: 0.25,
      seenDelaySeconds: 3,
      contradicted: false,
    });
    expect(checkPromise(queue, 0.25, 2)).toMatchObject({ seenViolationRate: 0.5, contradicted: true });
  });

  it("errs high, by a thousandth at most, where it keeps only bins", () => {
    // n packets at once wait 1 to n seconds, so a tenth wait over 0.9 n.
    const atOnce = { timesSeconds: Array(20_000).fill(0), sizesBits: Array(20_000).fill(8) };
    const { seenDelaySeconds, seenViolationRate } = checkPromise(replay(atOnce, 4, 0.5, 100), 0.1, 18_000);
    expect(seenDelaySeconds).toSatisfy((seconds: number) => seconds >= 18_000 && seconds <= 18_018);
    expect(seenViolationRate).toSatisfy((share: number) => share >= 0.1 && share <= 0.101);
  });
});

describe("fitTrace", () => {
  const promising =
    (bucket: number, chain: number | null): PromiseDelay =>
    ({ traffic }) =>
      traffic.kind === "tokenBucket" ? bucket : chain;

  it.each([
    [1e6, 1e5, "CONSISTENT", "markov"],
    [1e5, 1e6, "CONSISTENT", "tokenBucket"],
    [1e6, 1e-3, "CONTRADICTED", "tokenBucket"],
    [1e6, null, "UNTESTED", "tokenBucket"],
    [1e-3, 1e-3, "CONTRADICTED", null],
  ])("with promises of %d and %j s finds the chain %s, and recommends %s", (bucket, chain, verdict, recommended) => {
    expect(fitTrace(noisy, promising(bucket, chain))).toMatchObject({ markov: { verdict }, recommended });
  });

  it("proposes only chains that pass the checks", () => {
    const { markov } = fitTrace(noisy, ({ traffic }) =>
      traffic.kind === "slotted" && traffic.amount.kind === "markov" ? 1e9 / traffic.amount.amountsBits.length : null,
    );
    expect(markov!.traffic.slotted!.markov!.amounts.length).toBeGreaterThan(8);
    expect(checkTraffic(markov!.traffic, []).kind).toBe("slotted");
  });

  it("fits no chain to a short trace", () => {
    expect(fitTrace(traceOf([8, 8, 8]), () => 1e6)).toMatchObject({
      trace: { meanRateBps: 8 },
      markov: null,
      recommended: "tokenBucket",
    });
  });
});
