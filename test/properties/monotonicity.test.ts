import { describe, expect, it } from "vitest";
import { analyzeNetwork } from "../../src/calculus/analyze.js";
import type { Network } from "../../src/network/network.js";
import { counterExample } from "./support/counter-example.js";
import { Dice, plainAndEquipped } from "./support/dice.js";
import { randomEquippedNetwork } from "./support/random-equipment.js";
import { randomNetwork, randomSla, WATCHED, withSla } from "./support/random-network.js";

/** The methods search grids and stop early, so a harder question may by luck get a slightly better answer. */
const TOLERANCE = 0.01;

type Change = (network: Network, dice: Dice) => [easier: Network, harder: Network];

const CHANGES: Record<string, Change> = {
  "another source"(network, dice) {
    const grown = dice.pick(network.flows);
    const flows = network.flows.map((flow) => (flow === grown ? { ...flow, sources: flow.sources + 1 } : flow));
    return [network, { ...network, flows }];
  },

  "a smaller probability"(network, dice) {
    const sla = network.flows.find(({ name }) => name === WATCHED)!.sla!;
    const violationProbability = sla.violationProbability * dice.pick([0.9, 0.5, 0.01, 0]);
    return [network, withSla(network, { ...sla, violationProbability })];
  },

  "keeping a flow that might be released"(network, dice) {
    const released = dice.pick(network.flows.filter(({ name }) => name !== WATCHED));
    return [{ ...network, flows: network.flows.filter((flow) => flow !== released) }, network];
  },

  "keeping best effort or further paths"(network, dice) {
    const links = network.links.map((link) => ({
      ...link,
      classes: link.classes?.map((one) => ({ ...one, bestEffortBits: null })),
    }));
    const flows = network.flows.map((flow) => ({ ...flow, otherPaths: undefined }));
    return [{ ...network, ...dice.pick([{ links }, { flows }]) }, network];
  },
};

function faultsOf([easier, harder]: [Network, Network]): string[] {
  const [easy, hard] = [easier, harder].map((network) => analyzeNetwork(network, [WATCHED])[0]);
  if ((hard.delaySeconds ?? Infinity) >= (easy.delaySeconds ?? Infinity) * (1 - TOLERANCE)) return [];
  const before = easy.bounds.find(({ method }) => method === hard.method)!;
  const ownWords = `${before.delaySeconds} (${before.note})`;
  return [
    `${hard.method}: ${hard.delaySeconds} s, below ${easy.delaySeconds} s by ${easy.method} for the easier case, where it gave ${ownWords}`,
  ];
}

describe.each(Object.entries(CHANGES))("%s never lowers the bound", (_, change) => {
  it.each(plainAndEquipped(16, 8))("on %s network %i", (kind, seed) => {
    const dice = new Dice(seed, 2);
    const drawn = kind === "plain" ? randomNetwork(dice, { lawless: true }) : randomEquippedNetwork(dice);
    const network = withSla(drawn, randomSla(dice, [0.1, 1e-3, 1e-6, 1e-9]));
    expect(counterExample(network, (one) => faultsOf(change(one, new Dice(seed, 3))))).toBeNull();
  });
});
