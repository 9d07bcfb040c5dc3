import { expect, it } from "vitest";
import { LogMgfSum, LogMgfSums, thetaAt } from "../../../src/calculus/traffic/log-mgf-sums.js";
import { endOf, spanAround, startOf } from "../../../src/calculus/traffic/span.js";
import type { Flow } from "../../../src/network/flow.js";
import { Dice } from "../../properties/support/dice.js";
import { flow, poisson } from "../../support/builders.js";

it.each([
  [0, 1e-6],
  [0.003, 0.0031],
  [1e-9, 5],
  [2, Infinity],
  [0, Infinity],
  [1e-60, 1e-50],
  [1e50, 1e60],
])("a span holds the lengths from %d to %d", (from, to) => {
  const span = spanAround(from, to);
  expect(startOf(span)).toBeLessThanOrEqual(from);
  expect(endOf(span)).toBeGreaterThanOrEqual(to);
});

it("keeps the sum of Poisson exponents as flows of very different sizes come and go", () => {
  const dice = new Dice(1);
  const sums = new LogMgfSums(1e9);
  const present = new Map<Flow, number>();
  const [span, sum] = [spanAround(0.001, 0.002), new LogMgfSum()];
  for (let step = 0; step < 3000; step++) {
    if (present.size > 5 && dice.chance(0.5)) {
      const leaving = dice.chance(0.4) ? [...present.keys()].at(-1)! : dice.pick([...present.keys()]);
      sums.delete(leaving);
      present.delete(leaving);
    } else {
      const rateBps = dice.spread(1, 1e9);
      const added = flow(`f${step}`, ["l"], poisson(rateBps), {
        packetBits: dice.spread(100, 1e5),
        sources: dice.integer(1, 9),
      });
      sums.add(added);
      present.set(added, rateBps);
    }
    const index = dice.pick([40, 60, 60, 60, 72]);
    const theta = thetaAt(index, 1e9);
    const flows = [...present];
    sums.read(span, index, sum);
    const slope = flows.reduce(
      (total, [f, rate]) => total + (f.sources * rate * Math.expm1(theta * f.packetBits)) / f.packetBits,
      0,
    );
    expect(sum.slope / slope).toBeCloseTo(1, 9);
    expect(sum.start / (slope * startOf(span))).toBeCloseTo(1, 9);
    expect(sum.tagCost).toBe(theta * Math.max(...flows.map(([f]) => f.packetBits)));
  }
});
