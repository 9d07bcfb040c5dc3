import { expect, it } from "vitest";
import { effectiveCapacityBps } from "../../../src/calculus/service.js";
import { link } from "../../support/builders.js";

it("sums the Poisson law of the quanta served in a second", () => {
  let [term, mgf] = [Math.exp(-10), 0];
  for (let quanta = 0; quanta < 100; term *= 10 / ++quanta) mgf += term * Math.exp(-0.005 * 100 * quanta);
  const served = link("l", 1000, { service: { kind: "poisson", quantumBits: 100 } });
  expect(effectiveCapacityBps(served, 0.005)).toBeCloseTo(-Math.log(mgf) / 0.005, 8);
});

it("weighs a slot that serves against one that does not", () => {
  const flaky = link("l", 1000, { service: { kind: "slotted", slotSeconds: 0.1, availability: 0.8 } });
  expect(effectiveCapacityBps(flaky, 0.01)).toBeCloseTo(-Math.log(0.2 + 0.8 / Math.E) / 0.001, 8);
});
