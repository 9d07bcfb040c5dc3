import { shiftDecimal } from "../network/quantities/decimal.js";

/** The least number of so many significant digits that is not below the value: short to read, and on the safe side. */
export function roundUp(value: number, digits: number): number {
  if (value === 0) return 0;
  const shift = digits - 1 - Math.floor(Math.log10(value));
  return shiftDecimal(Math.ceil(shiftDecimal(value, shift)), -shift);
}

/** The same, in whole bytes. */
export function roundUpToBytes(bits: number): number {
  return 8 * Math.ceil(roundUp(bits / 8, 4));
}
