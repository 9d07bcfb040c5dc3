import { checkCount, checkNumber, checkOneOf, positiveQuantity } from "../checks/check-value.js";
import { DATA_SIZE, DURATION, inputObject, type InputOf, listOf, NUMBER, optional, required } from "../declaration.js";
import { type FieldPath, invalid } from "../input-error.js";
import { NETWORK_LIMITS } from "../limits.js";
import { exactDataSize, exactDuration } from "../quantities/format.js";
import { parseDataSize, parseDuration } from "../quantities/parse.js";
import { roundForOffer, type Throttle, type TrafficModel } from "./model.js";

export type SlotAmount =
  | { readonly kind: "exponential"; readonly meanBits: number }
  | { readonly kind: "poisson"; readonly sizeBits: number; readonly meanCount: number }
  /** The chain is irreducible, and each row of `transitions` sums to 1. */
  | {
      readonly kind: "markov";
      readonly amountsBits: readonly number[];
      readonly transitions: readonly (readonly number[])[];
    };

export interface SlottedTraffic {
  readonly kind: "slotted";
  readonly slotSeconds: number;
  readonly amount: SlotAmount;
}

const EXPONENTIAL_INPUT = inputObject(
  "ExponentialAmountInput",
  "An exponentially distributed amount, drawn anew for each slot.",
  { mean: required(DATA_SIZE, "The mean amount.") },
);

const POISSON_INPUT = inputObject("PoissonAmountInput", "A Poisson number of equal pieces, drawn anew for each slot.", {
  size: required(DATA_SIZE, "The size of a piece."),
  meanCount: required(NUMBER, "The mean number of pieces."),
});

const MARKOV_INPUT = inputObject(
  "MarkovAmountInput",
  "An amount that follows a Markov chain, which takes one step after each slot.",
  {
    amounts: required(listOf(DATA_SIZE), "What is sent in each state."),
    transitions: required(listOf(listOf(NUMBER)), "Row i holds the probabilities of each next state from state i."),
  },
);

const INPUT = inputObject(
  "SlottedTrafficInput",
  "Traffic that spreads a random amount evenly over each slot. Give `slot` and exactly one other field.",
  {
    slot: required(DURATION, "The length of a slot."),
    exponential: optional(EXPONENTIAL_INPUT, "Exponential amounts."),
    poisson: optional(POISSON_INPUT, "Poisson amounts."),
    markov: optional(MARKOV_INPUT, "Markov-modulated amounts."),
  },
);

type AmountInput = Omit<InputOf<typeof INPUT>, "slot">;

export const slotted: TrafficModel<SlottedTraffic, typeof INPUT> = {
  label: "Slotted",
  summary: "A random amount in each slot, as fitted to a trace.",
  input: INPUT,
  example: { slot: "1ms", exponential: { mean: "10kb" } },
  tellingFields: [],
  countsPackets: false,
  check: (input, field) => ({
    kind: "slotted",
    slotSeconds: positiveQuantity(parseDuration, input.slot, [...field, "slot"]),
    amount: checkAmount(input, field),
  }),
  toInput: ({ slotSeconds, amount }) => ({ slot: exactDuration(slotSeconds), ...toAmountInput(amount) }),
  throttle(traffic) {
    const { requested, at } = throttleAmount(traffic.amount);
    return { requested, at: (figure) => ({ ...traffic, amount: at(figure) }) };
  },
};

function throttleAmount(amount: SlotAmount): Throttle<SlotAmount> {
  switch (amount.kind) {
    case "exponential":
      return { requested: amount.meanBits, at: (meanBits) => ({ ...amount, meanBits }) };
    case "poisson":
      return { requested: amount.meanCount, at: (meanCount) => ({ ...amount, meanCount }) };
    case "markov": {
      const most = Math.max(...amount.amountsBits);
      const scaledTo = (top: number): number[] => amount.amountsBits.map((bits) => roundForOffer((bits * top) / most));
      return { requested: most, at: (top) => ({ ...amount, amountsBits: scaledTo(top) }) };
    }
  }
}

function toAmountInput(amount: SlotAmount): AmountInput {
  switch (amount.kind) {
    case "exponential":
      return { exponential: { mean: exactDataSize(amount.meanBits) } };
    case "poisson":
      return { poisson: { size: exactDataSize(amount.sizeBits), meanCount: amount.meanCount } };
    case "markov": {
      const transitions = amount.transitions.map((row) => [...row]);
      return { markov: { amounts: amount.amountsBits.map(exactDataSize), transitions } };
    }
  }
}

function checkAmount(input: AmountInput, field: FieldPath): SlotAmount {
  return checkOneOf<AmountInput, SlotAmount>(input, field, {
    exponential: ({ mean }, at) => ({
      kind: "exponential",
      meanBits: positiveQuantity(parseDataSize, mean, [...at, "mean"]),
    }),
    poisson: ({ size, meanCount }, at) => ({
      kind: "poisson",
      sizeBits: positiveQuantity(parseDataSize, size, [...at, "size"]),
      meanCount: checkNumber(meanCount, [...at, "meanCount"], 1e-15, 1e12),
    }),
    markov: checkMarkov,
  });
}

const ROW_SUM_TOLERANCE = 1e-6;
const ROUNDING_ERROR = 1e-14;

function checkMarkov(input: InputOf<typeof MARKOV_INPUT>, field: FieldPath): SlotAmount {
  const amountsField = [...field, "amounts"];
  checkCount(input.amounts, amountsField, NETWORK_LIMITS.markovStates, "Markov states");
  const amountsBits = input.amounts.map((amount, state) => parseDataSize(amount, [...amountsField, String(state)]));
  if (!amountsBits.some((bits) => bits > 0)) throw invalid(amountsField, "must have an amount above zero");

  const states = amountsBits.length;
  const rowsField = [...field, "transitions"];
  if (input.transitions.length !== states) {
    throw invalid(rowsField, `must have one row for each of the ${states} amounts, not ${input.transitions.length}`);
  }
  const transitions = input.transitions.map((row, state) => checkRow(row, states, [...rowsField, String(state)]));
  checkIrreducible(transitions, rowsField);
  return { kind: "markov", amountsBits, transitions };
}

function checkRow(input: readonly number[], states: number, field: FieldPath): number[] {
  if (input.length !== states) {
    throw invalid(field, `must have one probability for each of the ${states} states, not ${input.length}`);
  }
  const row = input.map((probability, state) => checkNumber(probability, [...field, String(state)], 0, 1));
  const sum = row.reduce((total, probability) => total + probability, 0);
  const error = Math.abs(sum - 1);
  if (error > ROW_SUM_TOLERANCE + ROUNDING_ERROR) {
    throw invalid(field, `must sum to 1, not ${Number(sum.toPrecision(9))}`);
  }
  // A row that is off only by the rounding of its sum is left alone, so that checking a checked chain changes nothing.
  return error <= states * Number.EPSILON ? row : row.map((probability) => probability / sum);
}

function checkIrreducible(transitions: readonly (readonly number[])[], field: FieldPath): void {
  for (const start of transitions.keys()) {
    const reached = new Set([start]);
    for (const state of reached) {
      transitions[state].forEach((probability, next) => probability > 0 && reached.add(next));
    }
    const missed = transitions.findIndex((_, state) => !reached.has(state));
    if (missed >= 0) {
      throw invalid(field, `must be irreducible, but state ${missed} is never reached from state ${start}`);
    }
  }
}
