import { describe, expect, it } from "vitest";
import { valueAt } from "../../../src/calculus/traffic/lines.js";
import { logMgfOf, sourceOf } from "../../../src/calculus/traffic/source-of.js";
import type { Traffic } from "../../../src/network/traffic.js";
import { onOff, poisson, tokenBucket } from "../../support/builders.js";

type LogMgf = (theta: number, seconds: number) => number;

/** Integrates u' = (Q + θ·diag(rates))·u by Runge-Kutta, from the given chance of starting on. */
function onOffLogMgf(peak: number, meanOn: number, meanOff: number, startsOn = meanOn / (meanOn + meanOff)): LogMgf {
  return (theta, seconds) => {
    const slope = ([on, off]: number[]) => [theta * peak * on + (off - on) / meanOn, (on - off) / meanOff];
    const step = seconds / 4000;
    let u = [1, 1];
    for (let i = 0; i < 4000; i++) {
      const ahead = (k: number[], share: number) => u.map((x, j) => x + share * step * k[j]);
      const k1 = slope(u);
      const k2 = slope(ahead(k1, 0.5));
      const k3 = slope(ahead(k2, 0.5));
      const k4 = slope(ahead(k3, 1));
      u = u.map((x, j) => x + (step * (k1[j] + 2 * k2[j] + 2 * k3[j] + k4[j])) / 6);
    }
    return Math.log(startsOn * u[0] + (1 - startsOn) * u[1]);
  };
}

/** A source of mean r·t that sends its most or nothing. */
function allOrNothing(rate: number, most: (seconds: number) => number): LogMgf {
  return (theta, t) => Math.log1p(((rate * t) / most(t)) * Math.expm1(theta * most(t)));
}

/** Evenly spaced packets at a random phase. */
function evenPackets(rate: number, packet: number): LogMgf {
  return (theta, t) => {
    const count = (rate * t) / packet;
    return theta * packet * Math.floor(count) + Math.log1p((count % 1) * Math.expm1(theta * packet));
  };
}

const MODELS: [string, Traffic, number, LogMgf][] = [
  ["poisson", poisson(1000), 100, (theta, t) => 10 * t * Math.expm1(100 * theta)],
  ["on-off fluid", onOff(1000, 0.4, 0.6), 0, onOffLogMgf(1000, 0.4, 0.6)],
  ["rare on-off fluid", onOff(1000, 0.01, 1000), 0, onOffLogMgf(1000, 0.01, 1000)],
  ["token bucket", tokenBucket(1000, 500), 100, allOrNothing(1000, (t) => 500 + 1000 * t)],
  [
    "token bucket with a peak",
    tokenBucket(1000, 500, 3000),
    100,
    allOrNothing(1000, (t) => Math.min(500 + 1000 * t, 100 + 3000 * t)),
  ],
  ["periodic", { kind: "periodic", intervalSeconds: 0.1, packets: 1 }, 100, evenPackets(1000, 100)],
  ["a fluid in packets that is all but always on", onOff(1000, 1e6, 1e-6), 100, evenPackets(1000, 100)],
];
const THETAS = [1e-5, 1e-3, 1e-2, 0.05];
const STARTS = [0, 0.001, 0.02, 0.15, 0.6];

describe.each(MODELS)("%s", (_, traffic, packetBits, logMgf) => {
  const moments = logMgfOf({ traffic, packetBits });

  it("has lines above its log-MGF, with or without an end", () => {
    for (const theta of THETAS) {
      for (const from of STARTS) {
        const to = 2.5 * from || 0.01;
        for (const seconds of [from || 1e-6, 0.3 * from + 0.7 * to, to]) {
          const truth = logMgf(theta, seconds) * (1 - 1e-9) - 1e-12;
          expect(valueAt(moments.over(theta, from, to), seconds)).toBeGreaterThanOrEqual(truth);
          expect(valueAt(moments.over(theta, from, Infinity), seconds)).toBeGreaterThanOrEqual(truth);
        }
      }
    }
  });

  it("comes close to it over a short span", () => {
    expect(valueAt(moments.over(0.002, 0.001, 0.00101), 0.001) / logMgf(0.002, 0.001)).toBeCloseTo(1, 1);
  });
});

describe("a source as its own packets see it", () => {
  it("has one more Poisson packet", () => {
    const line = logMgfOf({ traffic: poisson(1000), packetBits: 100 }).taggedOver(0.01, 0, 1);
    expect(valueAt(line, 0.5)).toBeCloseTo(1 + 5 * Math.expm1(1), 9);
  });

  it("is on, if it is an on-off source", () => {
    const moments = logMgfOf({ traffic: onOff(1000, 0.01, 10), packetBits: 0 });
    const truth = onOffLogMgf(1000, 0.01, 10, 1)(0.05, 0.2);
    const plain = moments.over(0.05, 0.1, 0.2);
    expect(valueAt(plain, 0.2)).toBeLessThan(truth / 10);
    expect(valueAt(moments.taggedOver(0.05, 0.1, 0.2), 0.2)).toBeGreaterThanOrEqual(truth);
    expect(valueAt(plain, 0.2) + moments.tagCost(0.05, 0.1, 0.2, plain)).toBeGreaterThanOrEqual(truth);
  });

  it("is at its worst, if it is a token bucket", () => {
    expect(
      valueAt(logMgfOf({ traffic: tokenBucket(1000, 500), packetBits: 100 }).taggedOver(0.01, 0, 1), 1),
    ).toBeCloseTo(15);
  });
});

describe("slotted Markov traffic", () => {
  it.each([
    [
      "reversible",
      [0, 300],
      [
        [0.9, 0.1],
        [0.2, 0.8],
      ],
      [2 / 3, 1 / 3],
    ],
    [
      "periodic",
      [0, 300],
      [
        [0, 1],
        [1, 0],
      ],
      [1 / 2, 1 / 2],
    ],
    [
      "one-way",
      [0, 900, 200],
      [
        [0.9, 0.1, 0],
        [0, 0, 1],
        [0.01, 0, 0.99],
      ],
      [10 / 111, 1 / 111, 100 / 111],
    ],
  ])("with a %s chain stays above the MGF of every run of slots", (_, amountsBits, transitions, stationary) => {
    const traffic: Traffic = {
      kind: "slotted",
      slotSeconds: 0.001,
      amount: { kind: "markov", amountsBits, transitions },
    };
    const meanBits = stationary.reduce((sum, p, i) => sum + p * amountsBits[i], 0);
    expect(sourceOf({ traffic, packetBits: 0 }).meanRateBps).toBeCloseTo(1000 * meanBits, 6);
    for (const theta of [1e-5, 1e-3, 1e-2]) {
      const line = logMgfOf({ traffic, packetBits: 0 }).over(theta, 0, Infinity);
      let weights = stationary;
      for (let slots = 1; slots <= 60; slots++) {
        const tilted = weights.map((weight, i) => weight * Math.exp(theta * amountsBits[i]));
        weights = tilted.map((_, j) => tilted.reduce((sum, weight, i) => sum + weight * transitions[i][j], 0));
        expect(valueAt(line, slots / 1000) + 1e-12).toBeGreaterThanOrEqual(Math.log(weights.reduce((a, b) => a + b)));
      }
    }
  });
});
