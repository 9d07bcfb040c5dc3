import { type FieldPath, type InputError, invalid, quote } from "../input-error.js";
import { dependsOnDecimalMark, plainDigits, splitNumber } from "./decimal.js";
import { dataSizeUnit, durationUnit, rateUnit, type UnitReading } from "./units.js";

interface QuantityKind {
  readonly noun: string;
  readonly examples: string;
  readonly baseUnit: string;
  readonly readUnit: (text: string) => UnitReading;
  /** The range of values other than zero. Products of a few such values stay far from overflow. */
  readonly least: number;
  readonly most: number;
}

const RATE: QuantityKind = {
  noun: "rate",
  examples: `"10Mbps", "64 kbit/s" or "12.5 MB/s"`,
  baseUnit: "bps",
  readUnit: rateUnit,
  least: 1e-9,
  most: 1e18,
};

const DURATION: QuantityKind = {
  noun: "duration",
  examples: `"20ms", "250us", "1.5 s" or "5min"`,
  baseUnit: "s",
  readUnit: durationUnit,
  least: 1e-15,
  most: 1e12,
};

const DATA_SIZE: QuantityKind = {
  noun: "data size",
  examples: `"1500B", "12 kbit" or "64 KiB"`,
  baseUnit: "b",
  readUnit: dataSizeUnit,
  least: 1e-9,
  most: 1e18,
};

export type QuantityParser = (text: string, field?: FieldPath) => number;

/** In bits a second: finite, and zero or more. */
export const parseRate: QuantityParser = (text, field = []) => parseQuantity(text, field, RATE);

/** In seconds: finite, and zero or more. */
export const parseDuration: QuantityParser = (text, field = []) => parseQuantity(text, field, DURATION);

/** In bits: finite, and zero or more. */
export const parseDataSize: QuantityParser = (text, field = []) => parseQuantity(text, field, DATA_SIZE);

function parseQuantity(text: unknown, field: FieldPath, kind: QuantityKind): number {
  const refuse = (cause: string): InputError => invalid(field, `is ${quote(text)}, which ${cause}`);
  const advice = `write a ${kind.noun} such as ${kind.examples}`;

  const parts = typeof text === "string" || typeof text === "number" ? splitNumber(String(text)) : null;
  const digits = parts && plainDigits(parts.digits);
  if (!parts || !digits) throw refuse(`is not a number with a unit: ${advice}`);
  if (parts.digits.includes(",") && dependsOnDecimalMark(parts.digits)) {
    throw refuse(`is ambiguous: write ${digits} or ${plainDigits(parts.digits, ",")}`);
  }
  if (parts.unit === "") throw refuse(`has no unit: ${advice}`);

  const unit = kind.readUnit(parts.unit);
  if (unit === null) throw refuse(`does not have the unit of a ${kind.noun}: ${advice}`);
  if (unit === "ambiguous")
    throw refuse(`could mean bits or bytes (Linux tc means bytes): spell out "bit", or ${advice}`);

  if (Number(digits) === 0) return 0;
  if (parts.negative) throw refuse("is negative");
  const value = Number(`${digits}e${parts.exponent + unit.exponent}`) * unit.factor;
  if (value < kind.least) throw refuse(`is below the least ${kind.noun}, ${kind.least} ${kind.baseUnit}`);
  if (value > kind.most) {
    throw refuse(`is above the largest ${kind.noun}, ${kind.most.toExponential()} ${kind.baseUnit}`);
  }
  return value;
}
