import { describe, expect, it } from "vitest";
import { analyzeNetwork } from "../../src/calculus/analyze.js";
import type { Bound } from "../../src/calculus/bound.js";
import { smallestPacketBitsOf } from "../../src/network/flow.js";
import type { Network } from "../../src/network/network.js";
import { counterExample } from "./support/counter-example.js";
import { Dice, plainAndEquipped } from "./support/dice.js";
import { randomEquippedNetwork } from "./support/random-equipment.js";
import { randomNetwork, randomSla, WATCHED, withSla } from "./support/random-network.js";
import { rescaled } from "./support/rescale.js";
import { realBounds } from "./support/soundness.js";

const TOLERANCE = 0.001;
/** ENVELOPE's budgets cover a fixed number of seconds, which is more packet times on a faster network. */
const ENVELOPE_TIME_TOLERANCE = 0.25;
const FIGURES = ["delaySeconds", "backlogBits", "meanDelaySeconds", "meanBacklogBits"] as const;

/** The bounds of a changed network, in the units of the original. */
type Change = (network: Network, dice: Dice) => readonly Bound[];

function inOtherUnits(network: Network, bitsFactor: number, secondsFactor: number) {
  return rescaled(realBounds(rescaled(network, bitsFactor, secondsFactor)), 1 / bitsFactor, 1 / secondsFactor);
}

const renamedAndReordered: Change = ({ links, flows }, dice) => {
  const names = new Map<string, string>();
  const rename = (name: string) => names.get(name) ?? names.set(name, `${dice.uniform()} ${name}`).get(name)!;
  const network = {
    links: dice
      .shuffled(links)
      .map((link) => ({ ...link, name: rename(link.name), classes: link.classes && dice.shuffled(link.classes) })),
    flows: dice.shuffled(flows).map((flow) => ({
      ...flow,
      name: rename(flow.name),
      path: flow.path.map(rename),
      otherPaths: flow.otherPaths && dice.shuffled(flow.otherPaths).map((path) => path.map(rename)),
      correlationGroup: flow.correlationGroup && rename(flow.correlationGroup),
    })),
  };
  return analyzeNetwork(network, [rename(WATCHED)])[0].bounds;
};

const CHANGES: [string, Change, number][] = [
  ["renaming and reordering", renamedAndReordered, TOLERANCE],
  ["scaling data", (network, dice) => inOtherUnits(network, dice.pick([0.125, 3, 1000]), 1), TOLERANCE],
  ["scaling time", (network, dice) => inOtherUnits(network, 1, dice.pick([0.1, 0.5, 3, 10])), ENVELOPE_TIME_TOLERANCE],
];

/** The default of 46 bytes would not scale with the rest. */
function withLeastPackets({ links, flows }: Network): Network {
  return { links, flows: flows.map((flow) => ({ ...flow, minPacketBits: smallestPacketBitsOf(flow) || undefined })) };
}

function differences(before: Bound, after: Bound, tolerance: number): string[] {
  const differs = (a: number | null, b: number | null) =>
    a === null || b === null ? a !== b : Math.abs(a - b) > tolerance * Math.max(a, b);
  const changed = [
    ...FIGURES.filter((figure) => differs(before[figure], after[figure])),
    ...(before.proven === after.proven ? [] : ["proven"]),
  ];
  return changed.map((figure) => `${before.method}: ${figure} went from ${before[figure]} to ${after[figure]}`);
}

describe.each(CHANGES)("%s changes no bound", (_, change, envelopeTolerance) => {
  it.each(plainAndEquipped(8, 6))("on %s network %i", (kind, seed) => {
    const dice = new Dice(seed, 4);
    const drawn =
      kind === "plain" ? randomNetwork(dice, { lawless: true }) : withLeastPackets(randomEquippedNetwork(dice));
    const network = withSla(drawn, randomSla(dice, [0.1, 1e-3, 1e-9, 0]));
    const property = (one: Network) => {
      const after = change(one, new Dice(seed, 5));
      return realBounds(one).flatMap((bound, index) =>
        differences(bound, after[index], bound.method === "ENVELOPE" ? envelopeTolerance : TOLERANCE),
      );
    };
    expect(counterExample(network, property)).toBeNull();
  });
});
