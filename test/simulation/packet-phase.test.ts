import { expect, it } from "vitest";
import { simulate } from "../../src/simulation/simulate.js";
import { flow, link } from "../support/builders.js";

const PACKET_SECONDS = 12e-6;

function quantileOf(amount, maxEvents: number) {
  const traffic = { kind: "slotted", slotSeconds: 0.01, amount } as const;
  const network = {
    links: [link("a", 1e9)],
    flows: [flow("f", ["a"], traffic, { sources: 1000, packetBits: 12_000 })],
  };
  return simulate(network, "f", { maxEvents, violationProbabilities: [1e-3] }).perPacket.quantiles[0].delaySeconds;
}

it("has sources of whole packets finish them together", () => {
  // With N ~ Binomial(1000, 1 - e^-0.5) packets at a slot's end and 500 in all, E(N - k)+ / 500 <= 0.001 from about k = 417 on.
  const { value } = quantileOf({ kind: "poisson", sizeBits: 12_000, meanCount: 0.5 }, 2_000_000);
  expect(value! / (417 * PACKET_SECONDS)).toBeCloseTo(1, 1);
});

it("keeps steady sources in step", () => {
  const { value } = quantileOf({ kind: "markov", amountsBits: [4808], transitions: [[1]] }, 500_000);
  expect(value! / (999 * PACKET_SECONDS)).toBeCloseTo(1, 1);
});

it.each([
  { kind: "poisson", sizeBits: 9872, meanCount: 0.5 },
  { kind: "markov", amountsBits: [0, 9872], transitions: Array(2).fill([0.5, 0.5]) },
])("spreads the phases of $kind amounts that do not fit their packets", (amount) => {
  expect(quantileOf(amount, 500_000).value).toBeLessThan(15 * PACKET_SECONDS);
});
