import { describe, expect, it } from "vitest";
import { analyze } from "../../src/index.js";

describe("slotted sources of whole packets", () => {
  const lowestBound = (amount: object, packetSize = "1500B") => {
    const traffic = { slotted: { slot: "10ms", ...amount } };
    const flow = {
      name: "f",
      path: ["a"],
      sources: 1000,
      packetSize,
      traffic,
      sla: { maxDelay: "1s", violationProbability: 1e-3 },
    };
    return analyze({ links: [{ name: "a", rate: "1Gbps" }], flows: [flow] })[0].delaySeconds;
  };
  const fair = [
    [0.5, 0.5],
    [0.5, 0.5],
  ];

  // Each source that is active in a slot ends a packet at the slot's end, and a packet takes 12 us.
  // Sources that begin together, and whose amounts differ by about whole packets, keep one phase.
  it.each([
    ["a Poisson count", { poisson: { size: "1500B", meanCount: 0.5 } }, 5.004e-3],
    ["a Poisson count of pairs", { poisson: { size: "3000B", meanCount: 0.3 } }, 259 * 12e-6],
    ["a Markov chain", { markov: { amounts: ["0B", "1500B"], transitions: fair } }, 500 * 12e-6],
    ["a steady half packet", { markov: { amounts: ["750B"], transitions: [[1]] } }, 1000 * 12e-6],
    ["any steady amount", { markov: { amounts: ["601B"], transitions: [[1]] } }, 1000 * 12e-6],
    ["amounts a packet apart", { markov: { amounts: ["100B", "1600B"], transitions: fair } }, 500 * 12e-6],
    ["nearly whole packets", { poisson: { size: "1499.9B", meanCount: 0.5 } }, 393 * 12e-6],
    ["a byte more", { poisson: { size: "1501B", meanCount: 0.5 } }, 300 * 12e-6],
    [
      "amounts that add up to a packet in turn",
      {
        markov: {
          amounts: ["499B", "1001B"],
          transitions: [
            [0, 1],
            [1, 0],
          ],
        },
      },
      500 * 12e-6,
    ],
  ])("finish their packets together, given %s", (_, amount, floorSeconds) => {
    expect(lowestBound(amount)).toBeGreaterThanOrEqual(floorSeconds);
  });

  it("have them all in the queue at a slot boundary", () => {
    const traffic = { slotted: { slot: "1s", markov: { amounts: ["0B", "1500B"], transitions: fair } } };
    const sla = { maxDelay: "2s", violationProbability: 1e-3 };
    const flows = [{ name: "f", path: ["a"], sources: 60, traffic, sla }];
    const [{ bounds }] = analyze({ links: [{ name: "a", rate: "1Gbps" }], flows });
    const means = bounds.flatMap(({ proven, meanBacklogBits }) => (proven ? (meanBacklogBits ?? []) : []));
    expect(Math.min(...means)).toBeGreaterThanOrEqual(30 * 12_000);
    expect(means).not.toEqual([]);
  });

  it("keep their random phase where the amounts do not fit the packets", () => {
    expect(lowestBound({ poisson: { size: "1234B", meanCount: 0.5 } })).toBeLessThan(0.5e-3);
    expect(lowestBound({ poisson: { size: "1B", meanCount: 750 } })).toBeLessThan(0.5e-3);
    expect(lowestBound({ markov: { amounts: ["0B", "1234B"], transitions: fair } })).toBeLessThan(0.5e-3);
  });
});

describe("an ARBITRARY link that is exactly full", () => {
  const delays = (rate: string) =>
    analyze({
      links: [{ name: "port", rate, scheduler: "ARBITRARY" }],
      flows: [{ tokenBucket: { rate: "6Mbps", burst: "15kB" } }, { periodic: { interval: "3ms", packets: 1 } }].map(
        (traffic, i) => ({
          name: `f${i}`,
          path: ["port"],
          traffic,
          sla: { maxDelay: "100ms", violationProbability: 0 },
        }),
      ),
    }).map(({ delaySeconds }) => delaySeconds);

  it("leaves each flow its own rate for both bursts", () => {
    expect(delays("10Mbps")).toEqual([expect.closeTo(132_000 / 6e6, 9), expect.closeTo(132_000 / 4e6, 9)]);
  });

  it("has one in any order of the flows, though their rates do not add up exactly", () => {
    const sla = { maxDelay: "1s", violationProbability: 0 };
    const bucket = { name: "f", path: ["port"], traffic: { tokenBucket: { rate: "8Mbps", burst: "15kB" } }, sla };
    const traffic = { periodic: { interval: "9ms", packets: 1 } };
    const cyclic = Array.from({ length: 9 }, (_, i) => ({ name: `c${i}`, path: ["port"], traffic }));
    const links = [{ name: "port", rate: "20Mbps", scheduler: "ARBITRARY" }] as const;
    for (const flows of [
      [bucket, ...cyclic],
      [...cyclic, bucket],
    ])
      expect(analyze({ links, flows })[0].delaySeconds).toBeCloseTo((19 * 12_000) / 8e6, 9);
  });

  it("has no bound once it is fuller", () => {
    expect(delays("9999999bps")).toEqual([null, null]);
  });
});
