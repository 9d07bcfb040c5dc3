import { type FieldPath, invalid } from "../input-error.js";
import type { SlottedTrafficInput } from "../inputs.js";
import { NETWORK_LIMITS } from "../limits.js";
import { parseDataSize } from "../quantities/parse.js";
import type { SlotAmount } from "../traffic.js";
import { checkCount, checkNumber } from "./check-value.js";

const ROW_SUM_TOLERANCE = 1e-6;
const ROUNDING_ERROR = 1e-14;

export function checkMarkov(input: NonNullable<SlottedTrafficInput["markov"]>, field: FieldPath): SlotAmount {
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
