import { describe, expect, it } from "vitest";
import { Regulator, Tokens } from "../../src/simulation/ports/regulator.js";
import { type Arrival, departures, randomArrivals, withClasses } from "./departures.js";

const burst = (seconds: number, queue: number, ...sizes: number[]) =>
  sizes.map((bits): Arrival => [seconds, queue, bits]);
const quanta = (...bits: number[]) => bits.map((quantum) => ({ quantum: `${quantum}b` }));
const closeTo = (times: number[]) => times.map((time) => expect.closeTo(time, 6));

describe("DRR", () => {
  it("carries a deficit over to the next round", () => {
    // After the stall, class 0 has 3 and sends one packet; with 1 + 3 it sends two.
    const port = withClasses("DRR", quanta(3, 1), { latency: "1s" });
    expect(departures(port, [...burst(0, 0, 2, 2, 2), ...burst(0, 1, 1, 1)])).toEqual([3, 6, 8, 4, 9]);
  });

  it("takes a class out of the round as its last packet starts", () => {
    // Class 0 has 8 of its quantum left, but its second packet joins the round behind class 1.
    const arrivals = [...burst(0, 0, 2), ...burst(0.5, 1, 2, 2, 2), ...burst(1, 0, 2)];
    expect(departures(withClasses("DRR", quanta(10, 4)), arrivals)).toEqual([2, 4, 6, 10, 8]);
  });

  it("counts overhead against the quantum", () => {
    const port = withClasses("DRR", quanta(2, 2), { latency: "1s", overhead: "1b" });
    expect(departures(port, [...burst(0, 0, 1, 1), ...burst(0, 1, 1, 1)])).toEqual([3, 7, 5, 9]);
  });

  it("skips rounds without changing the order", () => {
    const sizes = [0.03125, 0.0625, 0.21875];
    const arrivals = randomArrivals(60, 3).map(([, queue, bits]): Arrival => [0, queue, Math.ceil(8 * bits)]);
    // The loop of the paper, which visits every round.
    const [expected, deficits, unsent] = [[] as number[], [0, 0, 0], new Set(arrivals.keys())];
    for (let now = 1; unsent.size > 0;) {
      for (const queue of new Set(arrivals.map(([, own]) => own))) {
        deficits[queue] += sizes[queue];
        for (const index of [...unsent].filter((one) => arrivals[one][1] === queue)) {
          if (arrivals[index][2] > deficits[queue]) break;
          deficits[queue] -= arrivals[index][2];
          expected[index] = now += arrivals[index][2];
          unsent.delete(index);
        }
      }
    }
    expect(departures(withClasses("DRR", quanta(...sizes), { latency: "1s" }), arrivals)).toEqual(expected);
  });

  it("ends with quanta a trillionth of a packet", () => {
    const port = withClasses("DRR", quanta(1, 3), { latency: "1s" });
    const times = departures(port, [...burst(0, 0, 1e12), ...burst(0, 1, 2e12, 2e12)]);
    expect(times).toEqual([3e12 + 1, 2e12 + 1, 5e12 + 1]);
  });
});

describe("priority classes", () => {
  it("go before DRR's round, the lowest number first, which then resumes", () => {
    const port = withClasses("DRR", [...quanta(2, 2), { priority: true }, { priority: true }], { latency: "1s" });
    const arrivals = [...burst(0, 0, 1, 1), ...burst(0, 1, 1), ...burst(1.5, 3, 1), ...burst(1.75, 2, 1)];
    expect(departures(port, arrivals)).toEqual([2, 5, 6, 4, 3]);
  });

  it("stop WFQ's virtual clock", () => {
    // Class 1 has finishing times 2 and 4. The clock still reads 0 at 9 s, so class 2's packet gets 3.
    const port = withClasses("WFQ", [{ priority: true }, { weight: 1 }, { weight: 1 }]);
    expect(departures(port, [...burst(0, 0, 10), ...burst(1, 1, 2, 2), ...burst(9, 2, 3)])).toEqual([10, 12, 17, 15]);
  });

  it("leave it running while a class that shares is sent", () => {
    // At 3 s it reads 2: the last packet gets 2 + 3.5, between class 1's 5 and 6.
    const port = withClasses("WFQ", [{ priority: true }, { weight: 1 }, { weight: 1 }]);
    const arrivals = [...burst(0, 0, 1), ...burst(0.5, 1, 4, 1, 1), ...burst(3, 2, 3.5)];
    expect(departures(port, arrivals)).toEqual([1, 5, 6, 10.5, 9.5]);
  });
});

describe("a class", () => {
  it("may have a weight in place of the link's", () => {
    const port = withClasses("WFQ", [{}, { weight: 4 }], { weights: [1, 0.1], latency: "1s" });
    expect(departures(port, [...burst(0, 0, 1), ...burst(0, 1, 3, 3)])).toEqual([5, 4, 8]);
  });

  it("may have a buffer in place of the link's, which overhead fills too", () => {
    const port = withClasses("PRIORITY", [{ buffer: "3b" }], { buffer: "4b", overhead: "1b" });
    expect(departures(port, [...burst(0, 0, 1, 1), ...burst(0, 1, 1, 1, 1)])).toEqual([2, null, 4, 6, null]);
  });
});

describe("a credit-based shaper", () => {
  const QUARTER = { idleSlope: "0.25bps" };

  it("spaces frames at its idle slope, and lets lower classes use the gaps", () => {
    const port = withClasses("PRIORITY", [QUARTER], { overhead: "0.5b" });
    const arrivals = [...burst(0, 0, 0.5, 0.5, 0.5), ...burst(2, 1, 0.5)];
    expect(departures(port, arrivals)).toEqual(closeTo([1, 5, 9, 3]));
  });

  it.each([
    ["higher", [{}, QUARTER], 0, 1],
    ["lower", [QUARTER, {}], 1, 0],
  ])("earns credit while a %s class sends", (_, classes, other, own) => {
    // A credit of 2 by 9 s, and each frame costs 0.75. The debt of 0.25 after the third takes a second to repay.
    const arrivals = [...burst(0, other, 9), ...burst(1, own, 1, 1, 1, 1)];
    expect(departures(withClasses("PRIORITY", classes), arrivals)).toEqual(closeTo([9, 10, 11, 12, 14]));
  });

  it("keeps its debt when it is empty, but not its credit", () => {
    const arrivals = [...burst(0, 1, 41), ...burst(1, 0, 1), ...burst(43, 0, 1), ...burst(45, 0, 1)];
    expect(departures(withClasses("PRIORITY", [QUARTER]), arrivals)).toEqual(closeTo([41, 42, 44, 48]));
  });

  it("keeps its credit for a frame that comes while it sends", () => {
    const arrivals = [...burst(0, 1, 41), ...burst(1, 0, 1), ...burst(41.5, 0, 1)];
    expect(departures(withClasses("PRIORITY", [QUARTER]), arrivals)).toEqual([41, 42, 43]);
  });

  it("starts the link's latency when a frame becomes eligible", () => {
    const port = withClasses("PRIORITY", [QUARTER], { latency: "2s" });
    expect(departures(port, burst(0, 0, 1, 1, 1))).toEqual(closeTo([3, 7, 11]));
  });
});

describe("a regulator", () => {
  /** Packets of flow 0 earn a bit in 10 s, and flow 1 has no bucket. */
  const regulated = (isInterleaved: boolean, flows: number[], arrivals: Arrival[], more = {}) =>
    departures(more, arrivals, true, (agenda) => {
      const queues = [new Regulator(agenda), new Regulator(agenda)];
      const tokens = [new Tokens({ rateBps: 0.1, depthBits: 2 })];
      return (index) => ({ regulator: queues[isInterleaved ? 0 : flows[index]], tokens: tokens[flows[index]] });
    });

  it("passes a full bucket at once, and the rest at its rate, however long it has rested", () => {
    expect(regulated(false, [0, 0, 0, 0, 0, 0, 0], [...burst(0, 0, 1, 1, 1, 1), ...burst(100, 0, 1, 1, 1)])).toEqual([
      1, 2, 11, 21, 101, 102, 111,
    ]);
  });

  it("holds other flows behind its head only if it is interleaved", () => {
    expect(regulated(false, [0, 0, 1], burst(0, 0, 2, 1, 1))).toEqual([2, 11, 3]);
    expect(regulated(true, [0, 0, 1], burst(0, 0, 2, 1, 1))).toEqual([2, 11, 12]);
  });

  it("counts payload against the bucket, and what it holds against the buffer", () => {
    const arrivals = [...burst(0, 0, 1, 1), ...burst(5, 0, 1, 1, 1)];
    expect(regulated(false, [0, 0, 0, 0, 0], arrivals, { overheadBits: 1, bufferBits: 4 })).toEqual([
      2,
      4,
      12,
      22,
      null,
    ]);
  });
});
