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
  it.each([
    ["a Poisson count", { poisson: { size: "1500B", meanCount: 0.5 } }, 5.004e-3],
    ["a Poisson count of pairs", { poisson: { size: "3000B", meanCount: 0.3 } }, 259 * 12e-6],
    ["a Markov chain", { markov: { amounts: ["0B", "1500B"], transitions: fair } }, 500 * 12e-6],
    ["a steady half packet", { markov: { amounts: ["750B"], transitions: [[1]] } }, 500 * 12e-6],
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

  it("keep their random phase where the amounts do not fit the packets", () => {
    expect(lowestBound({ poisson: { size: "1501B", meanCount: 0.5 } })).toBeLessThan(0.5e-3);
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

  it("has no bound once it is fuller", () => {
    expect(delays("9999999bps")).toEqual([null, null]);
  });
});
