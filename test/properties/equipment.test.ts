import { describe, expect, it } from "vitest";
import type { Link } from "../../src/network/link.js";
import type { Network } from "../../src/network/network.js";
import { sla } from "../support/builders.js";
import { counterExample } from "./support/counter-example.js";
import { Dice, seeds } from "./support/dice.js";
import { randomEquippedNetwork } from "./support/random-equipment.js";
import { withSla } from "./support/random-network.js";
import { type Analyzer, everyBound, realBounds, soundnessOnEachPath } from "./support/soundness.js";

const anyNetwork = (seed: number) => randomEquippedNetwork(new Dice(seed, 8));
const limitedNetwork = (seed: number) => randomEquippedNetwork(new Dice(seed, 9), true);
const firstSeeds = (length: number) => Array.from({ length }, (_, seed) => seed);

it.each(seeds(36))("no proven bound is below the simulation of equipped network %i", (seed) => {
  expect(counterExample(anyNetwork(seed), soundnessOnEachPath(seed, false))).toBeNull();
});

it.each(seeds(48))("no worst-case bound is below what aligned sources do to equipped network %i", (seed) => {
  expect(counterExample(limitedNetwork(seed), soundnessOnEachPath(seed, true))).toBeNull();
});

it.each([
  [anyNetwork, 0.01],
  [limitedNetwork, 0],
])("most of those networks have a bound to check (%#)", (networkOf, probability) => {
  const hasBound = (seed: number) =>
    realBounds(withSla(networkOf(seed), sla(1, probability))).some((one) => one.proven && one.delaySeconds !== null);
  expect(firstSeeds(30).filter(hasBound).length).toBeGreaterThan(20);
});

describe("that property catches", () => {
  const isCaught = (analyze: Analyzer, isRelevant: (network: Network) => boolean = () => true) =>
    firstSeeds(300).some((seed) => {
      const network = limitedNetwork(seed);
      return isRelevant(network) && soundnessOnEachPath(seed, true, analyze)(network).length > 0;
    });

  it.each([
    ["receiver", "delaySeconds"],
    ["jitter", "jitterSeconds"],
  ])("a %s bound that is a tenth too low", (method, figure) => {
    const shrunk: Analyzer = (network, path) =>
      everyBound(network, path)
        .filter((bound) => bound.method === method)
        .map((bound) => ({ ...bound, [figure]: bound[figure] && bound[figure] * 0.9 }));
    expect(isCaught(shrunk)).toBe(true);
  });

  const inClasses = (change: object) => (link: Link) => ({
    classes: link.classes?.map((one) => ({ ...one, ...change })),
  });
  it.each<[string, (link: Link) => Partial<Link>]>([
    ["overhead", () => ({ overheadBits: undefined })],
    ["best effort", inClasses({ bestEffortBits: null })],
    ["shapers", inClasses({ idleSlopeBps: null })],
  ])("bounds that ignore %s", (_, forget) => {
    const without = ({ links, flows }: Network) => ({
      links: links.map((link) => ({ ...link, ...forget(link) })),
      flows,
    });
    const isRelevant = (network: Network) => JSON.stringify(without(network)) !== JSON.stringify(network);
    expect(isCaught((network) => realBounds(without(network)), isRelevant)).toBe(true);
  });
});
