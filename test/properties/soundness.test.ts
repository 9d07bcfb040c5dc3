import { describe, expect, it } from "vitest";
import { flow, link, tokenBucket } from "../support/builders.js";
import { counterExample } from "./support/counter-example.js";
import { Dice, seeds } from "./support/dice.js";
import { randomNetwork, WATCHED } from "./support/random-network.js";
import { type Analyzer, realBounds, soundness } from "./support/soundness.js";

it.each(seeds(36))("no proven bound is below the simulation of network %i", (seed) => {
  expect(counterExample(randomNetwork(new Dice(seed)), soundness(seed))).toBeNull();
});

it.each(seeds(8))("nor where many slotted sources send whole or half packets, in network %i", (seed) => {
  const dice = new Dice(seed, 2);
  const many = { bundles: 1, bundleSizes: [20, 60], groups: 0, fluid: 0, slotsSeconds: [dice.pick([0.02, 0.2])] };
  const style = { ...many, kinds: ["slotted" as const], packetStep: dice.pick([1, 0.5]) };
  expect(counterExample(randomNetwork(dice, { style }), soundness(seed))).toBeNull();
});

describe("that property catches", () => {
  const isCaught = (analyze: Analyzer) =>
    Array.from({ length: 60 }).some((_, seed) => soundness(seed, analyze)(randomNetwork(new Dice(seed))).length > 0);

  it.each([
    ["delaySeconds", 0.5],
    ["meanDelaySeconds", 0.25],
    ["backlogBits", 0.25],
    ["violationProbability", 0.01],
  ])("%s multiplied by %d", (figure, factor) => {
    const shrunk: Analyzer = (network) =>
      realBounds(network).map((bound) => ({ ...bound, [figure]: bound[figure] && bound[figure] * factor }));
    expect(isCaught(shrunk)).toBe(true);
  });

  it("a bound that takes a cross flow at a later hop for its source", () => {
    const blindToUpstream: Analyzer = ({ links, flows }) =>
      realBounds({ links, flows: flows.map((one) => ({ ...one, path: one.path.slice(-1) })) });
    const bunching = {
      links: [link("a", 1e8, { scheduler: "PRIORITY" }), link("b", 1e7)],
      flows: [
        flow(WATCHED, ["b"], tokenBucket(1e6, 12_000)),
        flow("cross", ["a", "b"], tokenBucket(8e6, 12_000), { trafficClass: 1 }),
        flow("hog", ["a"], tokenBucket(3e7, 1e6)),
      ],
    };
    expect(soundness(0, blindToUpstream)(bunching).join()).toMatch(/delaySeconds/);
    expect(soundness(0)(bunching)).toEqual([]);
  });
});
