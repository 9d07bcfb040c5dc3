import { Matrix, solve } from "ml-matrix";
import type { SlotAmount, SlottedTraffic } from "../../network/traffic.js";
import type { Random } from "../random.js";
import { type Fluid, PacketCutter } from "./packet-cutter.js";
import { remaindersOf } from "./remainders.js";
import type { Sender, SimulatedTraffic } from "./sender.js";

/** Random numbers cost about this much less than events. */
const DRAWS_PER_EVENT = 8;

interface AmountLaw {
  readonly meanBits: number;
  readonly drawsPerSlot: number;
  readonly memorySlots: number;
  /** One source, as a function that gives its amount for each slot in turn. */
  start(random: Random): () => number;
}

export const slotted: SimulatedTraffic<SlottedTraffic> = {
  merges: (isFluid) => isFluid,
  sender: slottedSender,
  fluidGrainBits({ amount }) {
    if (amount.kind === "markov") return Math.max(...amount.amountsBits);
    return amount.kind === "poisson" ? amount.sizeBits * Math.max(1, Math.sqrt(amount.meanCount)) : amount.meanBits;
  },
};

/** The sum of `sources` independent slotted fluids, cut into packets. */
function slottedSender({ slotSeconds, amount }: SlottedTraffic, packetBits: number, sources: number): Sender {
  const law = lawOf(amount);
  const drawRemainder = remaindersOf(amount, packetBits);
  const meanRateBps = (sources * law.meanBits) / slotSeconds;
  const eventsPerSlot = Math.floor((sources * law.drawsPerSlot) / DRAWS_PER_EVENT);
  return {
    meanRateBps,
    packetsPerSecond: meanRateBps / packetBits,
    startEvents: sources + eventsPerSlot,
    eventsPerSecond: (1 + eventsPerSlot) / slotSeconds,
    states: sources,
    memorySeconds: law.memorySlots * slotSeconds,
    start(outlet) {
      const draws = Array.from({ length: sources }, () => law.start(outlet.random));
      let slots = 0;
      const fluid: Fluid = {
        bits: 0,
        change() {
          if (slots > 0) outlet.agenda.eventsLeft -= eventsPerSlot;
          fluid.bits = draws.reduce((bits, draw) => bits + draw(), 0);
          return ++slots * slotSeconds;
        },
      };
      new PacketCutter(fluid, packetBits, outlet).start(packetBits - drawRemainder(outlet.random));
    },
  };
}

function lawOf(amount: SlotAmount): AmountLaw {
  switch (amount.kind) {
    case "exponential":
      return {
        meanBits: amount.meanBits,
        drawsPerSlot: 1,
        memorySlots: 1,
        start: (random) => () => random.exponential(amount.meanBits),
      };
    case "poisson":
      return {
        meanBits: amount.sizeBits * amount.meanCount,
        drawsPerSlot: 1 + amount.meanCount,
        memorySlots: 1,
        start: (random) => () => amount.sizeBits * random.poisson(amount.meanCount),
      };
    case "markov":
      return markovLaw(amount.amountsBits, amount.transitions);
  }
}

function markovLaw(amountsBits: readonly number[], transitions: readonly (readonly number[])[]): AmountLaw {
  const states = amountsBits.length;
  // π·(I − P + J) = 1 holds for the stationary π alone, where J is all ones.
  const system = Matrix.eye(states)
    .sub(transitions.map((row) => [...row]))
    .add(1);
  const stationary = solve(system.transpose(), Matrix.ones(states, 1)).to1DArray();
  const staySlots = transitions.map((row, state) => (row[state] < 1 ? 1 / (1 - row[state]) : 1));
  return {
    meanBits: amountsBits.reduce((sum, bits, state) => sum + bits * stationary[state], 0),
    drawsPerSlot: states,
    memorySlots: Math.max(...staySlots),
    start(random) {
      let state = random.choice(stationary);
      return () => amountsBits[(state = random.choice(transitions[state]))];
    },
  };
}
