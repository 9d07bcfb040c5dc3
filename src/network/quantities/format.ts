import { shiftDecimal } from "./decimal.js";

/** Units by falling power of ten. */
type Scale = readonly (readonly [exponent: number, unit: string])[];

const prefixed = (unit: string): Scale => ["T", "G", "M", "k", ""].map((prefix, i) => [12 - 3 * i, prefix + unit]);
const SECONDS: Scale = ["s", "ms", "us", "ns"].map((unit, i) => [-3 * i, unit]);
const BIT_RATES = prefixed("bit/s");
const BPS = prefixed("bps");
const BITS = prefixed("b");
const BYTES = prefixed("B");
const LONG_DURATIONS = [
  [86_400, "d"],
  [3600, "h"],
  [60, "min"],
] as const;

// For people: three significant digits unless more are asked for.

export function formatRate(bps: number, digits = 3): string {
  return rounded(bps, BIT_RATES, digits);
}

export function formatDuration(seconds: number, digits = 3): string {
  const long = LONG_DURATIONS.find(([length]) => Math.abs(seconds) >= 2 * length);
  return long ? rounded(seconds / long[0], [[0, long[1]]], digits) : rounded(seconds, SECONDS, digits);
}

export function formatDataSize(bits: number, digits = 3): string {
  return bits > 0 && bits < 8 ? rounded(bits, BITS, digits) : rounded(bits / 8, BYTES, digits);
}

export function formatProbability(probability: number, digits = 3): string {
  const value = Number(probability.toPrecision(digits));
  if (value === 1 && probability < 1) return String(probability);
  return value > 0 && value < 0.01 ? value.toExponential() : String(value);
}

// For inputs: the parsers read these back as the very same number.

export function exactRate(bps: number): string {
  return exact(bps, BPS);
}

export function exactDuration(seconds: number): string {
  return exact(seconds, SECONDS);
}

export function exactDataSize(bits: number): string {
  if (bits === 0 || bits % 8 !== 0) return exact(bits, BITS);
  return bits < 80_000 ? `${bits / 8}B` : exact(bits / 8, BYTES);
}

function rounded(value: number, scale: Scale, digits: number): string {
  if (!Number.isFinite(value)) return "unlimited";
  const short = Number(value.toPrecision(digits));
  const [exponent, unit] = unitFor(short, scale);
  return `${shiftDecimal(short, -exponent)} ${unit}`;
}

function exact(value: number, scale: Scale): string {
  const [exponent, unit] = unitFor(value, scale);
  const scaled = shiftDecimal(value, -exponent);
  return shiftDecimal(scaled, exponent) === value ? `${scaled}${unit}` : `${value}${unitFor(0, scale)[1]}`;
}

function unitFor(value: number, scale: Scale): Scale[number] {
  const fits = ([exponent]: Scale[number]): boolean =>
    value === 0 ? exponent === 0 : Math.abs(value) >= shiftDecimal(1, exponent);
  return scale.find(fits) ?? scale[scale.length - 1];
}
