import { type SlotAmount, type Traffic, TRAFFIC_KINDS } from "../../../src/network/traffic.js";
import { simulatedTraffic } from "../../../src/simulation/sources/flow-senders.js";
import { onOff, poisson, tokenBucket } from "../../support/builders.js";
import { type Dice, rounded } from "./dice.js";

export const LAWFUL_KINDS = TRAFFIC_KINDS.filter(simulatedTraffic);

export interface TrafficWish {
  readonly kind: Traffic["kind"];
  readonly meanRateBps: number;
  /** The packet size, or for a fluid the scale of its bursts. */
  readonly grainBits: number;
  readonly slotSeconds: number;
  /** What slotted amounts are multiples of. Zero for any amount. */
  readonly stepBits?: number;
}

/** Traffic with about the wished mean rate. */
export function randomTraffic(
  dice: Dice,
  { kind, meanRateBps, grainBits, slotSeconds, stepBits = 0 }: TrafficWish,
): Traffic {
  switch (kind) {
    case "poisson":
      return poisson(meanRateBps);
    case "tokenBucket": {
      const peakBps = dice.chance(0.3) ? rounded(meanRateBps * dice.spread(1.2, 30)) : Infinity;
      return tokenBucket(meanRateBps, grainBits * dice.pick([1, 1, 2.5, 4, 12, 40]), peakBps);
    }
    case "periodic": {
      const packets = dice.pick([1, 1, 2, 8]);
      return { kind, packets, intervalSeconds: rounded((packets * grainBits) / meanRateBps) };
    }
    case "onOff": {
      const offPerOn = dice.spread(0.3, 40);
      const peakBps = rounded(meanRateBps * (1 + offPerOn));
      const meanOnSeconds = rounded((dice.spread(0.3, 12) * grainBits) / peakBps);
      return onOff(peakBps, meanOnSeconds, rounded(meanOnSeconds * offPerOn));
    }
    case "slotted": {
      const amount = randomAmount(dice, rounded(meanRateBps * slotSeconds));
      return { kind, slotSeconds, amount: inSteps(amount, stepBits) };
    }
    case "ebb":
      return { kind, rateBps: meanRateBps, tail: randomTail(dice, grainBits) };
    default:
      throw new Error(
        `Add ${kind satisfies never} traffic to randomTraffic, so that its bounds are held to the simulator.`,
      );
  }
}

export function randomTail(dice: Dice, grainBits: number) {
  return { prefactor: dice.spread(1, 100), scaleBits: grainBits, growthSeconds: dice.spread(1, 100) };
}

/** With about the same mean. */
function inSteps(amount: SlotAmount, stepBits: number): SlotAmount {
  if (stepBits === 0 || amount.kind === "exponential") return amount;
  if (amount.kind === "poisson") {
    const sizeBits = stepBits * Math.ceil(amount.sizeBits / stepBits);
    return { ...amount, sizeBits, meanCount: rounded((amount.meanCount * amount.sizeBits) / sizeBits) };
  }
  const mostBits = Math.max(...amount.amountsBits);
  if (mostBits >= stepBits)
    return { ...amount, amountsBits: amount.amountsBits.map((bits) => stepBits * Math.round(bits / stepBits)) };
  const busy = mostBits / stepBits / 2;
  const row = [1 - busy, busy];
  return { kind: "markov", amountsBits: [0, stepBits], transitions: [row, row] };
}

function randomAmount(dice: Dice, meanBits: number): SlotAmount {
  const kind = dice.pick(["exponential", "poisson", "markov"] as const);
  if (kind === "exponential") return { kind, meanBits };
  if (kind === "poisson") {
    const meanCount = dice.spread(0.03, 4);
    return { kind, meanCount, sizeBits: rounded(meanBits / meanCount) };
  }
  // A one-way cycle, which is not reversible from three states on. A state's share of time goes with its mean stay.
  const stays = Array.from({ length: dice.integer(1, 4) }, () => dice.pick([1, 2, 4, 16]));
  const levels = stays.map((_, state) => (state === 0 ? 1 : dice.pick([0, 0, 0.2, 3])));
  const meanLevel = levels.reduce((sum, level, state) => sum + level * stays[state], 0) / stays.reduce((a, b) => a + b);
  const transitions = stays.map((stay, from) =>
    stays.map((_, to) => (to === from ? 1 - 1 / stay : 0) + (to === (from + 1) % stays.length ? 1 / stay : 0)),
  );
  return { kind, transitions, amountsBits: levels.map((level) => rounded((level * meanBits) / meanLevel)) };
}
