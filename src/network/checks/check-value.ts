import { type FieldPath, invalid, quote } from "../input-error.js";
import type { QuantityParser } from "../quantities/parse.js";

export function positiveQuantity(parse: QuantityParser, text: string, field: FieldPath): number {
  const value = parse(text, field);
  if (value === 0) throw invalid(field, "must be above zero");
  return value;
}

/** Whether the text is the word that a line rate or a peak may be in place of a rate. */
export function isUnlimited(text: string): boolean {
  return /^\s*unlimited\s*$/i.test(text);
}

export function checkNumber(value: number, field: FieldPath, least: number, most: number): number {
  if (typeof value === "number" && value >= least && value <= most) return value === 0 ? 0 : value;
  const [from, to] = [least, most].map((end) => (Math.abs(end) > 1e9 ? end.toExponential() : end));
  throw invalid(field, `must be a number from ${from} to ${to}, not ${quote(value)}`);
}

export function checkInteger(value: number, field: FieldPath, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value === 0 ? 0 : value;
  throw invalid(field, `must be a whole number from ${least} to ${most}, not ${quote(value)}`);
}

export function checkChoice<Choice extends string>(
  value: string,
  field: FieldPath,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (choice === undefined) throw invalid(field, `must be one of ${choices.join(", ")}, not ${quote(value)}`);
  return choice;
}

export function checkCount(items: readonly unknown[], field: FieldPath, most: number, noun: string): void {
  if (items.length > most) {
    throw invalid(field, `has ${items.length} ${noun}, over the limit of ${most}`, "LIMIT_EXCEEDED");
  }
}

type Variants<Input, Result> = {
  [Key in keyof Input]-?: (value: NonNullable<Input[Key]>, field: FieldPath) => Result;
};

/** Checks an input that must have exactly one of several fields, with the check for the one that it has. */
export function checkOneOf<Input extends object, Result>(
  input: Input,
  field: FieldPath,
  variants: Variants<Input, Result>,
): Result {
  const keys = Object.keys(variants) as (keyof Input & string)[];
  const given = keys.filter((key) => input[key] != null);
  if (given.length !== 1) {
    throw invalid(field, `must have exactly one of ${keys.join(", ")}, but has ${given.join(" and ") || "none"}`);
  }
  const [key] = given;
  return variants[key](input[key] as NonNullable<Input[typeof key]>, [...field, key]);
}
