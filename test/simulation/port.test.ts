import { describe, expect, it } from "vitest";
import { type Arrival, departures, randomArrivals } from "./departures.js";

/** The fluid server that WFQ follows, computed in real time with no virtual clock. */
function fluidDepartures(weights: number[], arrivals: Arrival[]) {
  const unsent = arrivals.map(([, , bits]) => bits);
  const finished: number[] = [];
  for (let now = 0; unsent.some((bits) => bits > 0);) {
    const heads = weights
      .map((_, queue) => arrivals.findIndex(([at, own], index) => own === queue && at <= now && unsent[index] > 0))
      .filter((index) => index >= 0);
    const share = (index) =>
      weights[arrivals[index][1]] / heads.reduce((sum, head) => sum + weights[arrivals[head][1]], 0);
    const nextArrival = arrivals.find(([at]) => at > now)?.[0] ?? Infinity;
    const until = Math.min(nextArrival, ...heads.map((index) => now + unsent[index] / share(index)));
    for (const index of heads) {
      unsent[index] -= (until - now) * share(index);
      if (unsent[index] < 1e-9) [unsent[index], finished[index]] = [0, until];
    }
    now = until;
  }
  return finished;
}

describe("a port", () => {
  it("never preempts", () => {
    expect(
      departures({ scheduler: "PRIORITY" }, [
        [0, 1, 10],
        [1, 1, 1],
        [2, 0, 1],
      ]),
    ).toEqual([10, 12, 11]);
  });

  it("stalls once in a busy period, and adds propagation", () => {
    const more = { latencySeconds: 2, propagationSeconds: 100 };
    expect(
      departures(more, [
        [0, 0, 1],
        [1, 0, 1],
        [10, 0, 1],
      ]),
    ).toEqual([103, 104, 113]);
  });

  it("gives each class a buffer that counts the packet being sent", () => {
    const arrivals: Arrival[] = [
      [0, 0, 2],
      [1, 0, 1],
      [1.5, 0, 1],
      [1.75, 1, 3],
    ];
    expect(departures({ scheduler: "PRIORITY", bufferBits: 3 }, arrivals)).toEqual([2, 3, null, 6]);
  });

  it("shares a quantum among waiting packets, and loses what it cannot use", () => {
    const service = { kind: "poisson", quantumBits: 1000 };
    const [first, second, third, late] = departures({ service }, [
      [0, 0, 400],
      [1e-6, 0, 600],
      [2e-6, 0, 1],
      [1e5, 0, 1],
    ]);
    expect(second).toBe(first);
    expect(third).toBeGreaterThan(second);
    expect(late).toBeGreaterThan(1e5);
  });

  it("outruns its rate, up to its line rate, only off the watched path", () => {
    const burst = Array.from({ length: 100 }, (_, index): Arrival => [index / 1000, 0, 1]);
    const gaps = (times) => new Set(times.slice(1).map((time, index) => time - times[index]));
    expect(gaps(departures({ lineRateBps: 4 }, burst, true))).toEqual(new Set([1]));
    expect(Math.min(...gaps(departures({ lineRateBps: 4 }, burst, false)))).toBe(0.25);
  });
});

describe("WFQ", () => {
  const weights = [1, 2, 5];
  const arrivals = randomArrivals(400, 3);
  const sent = departures({ scheduler: "WFQ", weights }, arrivals);
  const fluid = fluidDepartures(weights, arrivals);

  it("is at most one largest packet behind the fluid server (Parekh and Gallager, Theorem 1)", () => {
    expect(Math.max(...sent.map((seconds, index) => seconds - fluid[index]))).toBeLessThanOrEqual(2);
  });

  it("always picks the waiting packet that the fluid server finishes first", () => {
    arrivals.forEach(([, , bits], index) => {
      const pickedAt = sent[index] - bits;
      const passedOver = arrivals.flatMap(([at], other) =>
        at < pickedAt && sent[other] > sent[index] ? [fluid[other]] : [],
      );
      expect(fluid[index]).toBeLessThanOrEqual(Math.min(...passedOver) + 1e-6);
    });
  });
});
