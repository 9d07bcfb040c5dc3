export type DecimalMark = "." | ",";

const PLAIN = /^(?:\d+\.?\d*|\.\d+)$/;
const GROUPED_BY_SPACES = /^\d{1,3}(?:[ _'’]\d{3})+(?:[.,]\d+)?$/;
const GROUPED_BY_COMMAS = /^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/;
const GROUPED_BY_POINTS = /^[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/;

/** True for digits such as 1,500 and 1.500, which are a thousand times more in one country than in the next. */
export function dependsOnDecimalMark(digits: string): boolean {
  return /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
}

/**
 * Digits as people write them ("1 500", "1,5", "1.000.000,5") in the form that `Number` reads, or null if they are
 * no number. `mark` settles only what `dependsOnDecimalMark`.
 */
export function plainDigits(digits: string, mark: DecimalMark = "."): string | null {
  if (dependsOnDecimalMark(digits)) return digits.replace(/[.,]/, (found) => (found === mark ? "." : ""));
  if (GROUPED_BY_COMMAS.test(digits)) return digits.replaceAll(",", "");
  if (GROUPED_BY_POINTS.test(digits)) return digits.replaceAll(".", "").replace(",", ".");
  const ungrouped = GROUPED_BY_SPACES.test(digits) ? digits.replace(/[ _'’]/g, "") : digits;
  const plain = ungrouped.replace(",", ".");
  return PLAIN.test(plain) ? plain : null;
}

export interface NumberAndUnit {
  readonly negative: boolean;
  /** As written, separators included. */
  readonly digits: string;
  readonly exponent: number;
  /** Without spaces. Empty for a bare number. */
  readonly unit: string;
}

const MAX_LENGTH = 100;
const NUMBER_AND_UNIT = /^([+\-−]?) ?([.,]?\d(?:[\d.,_'’]| (?=\d))*)(?:e([+-]?\d{1,4}))? ?(\D*)$/i;

/** Splits text such as "1.5e3 kbit/s". Null if it does not start with a number. */
export function splitNumber(text: string): NumberAndUnit | null {
  if (text.length > MAX_LENGTH) return null;
  // NFKC makes one of the two micro signs, and of the many spaces. It would also read 10² as 102.
  if (/\p{No}/u.test(text)) return null;
  const match = NUMBER_AND_UNIT.exec(text.normalize("NFKC").replace(/\s+/g, " ").trim());
  if (!match) return null;
  const [, sign, digits, exponent = "0", unit] = match;
  return {
    negative: sign !== "" && sign !== "+",
    digits,
    exponent: Number(exponent),
    unit: unit.replace(/ ?\/ ?/, "/"),
  };
}

/** `value · 10^exponent`, rounded once, so that 4.35 · 10^2 is 435 and not a hair less. */
export function shiftDecimal(value: number, exponent: number): number {
  const [digits, power] = value.toExponential().split("e");
  return Number(`${digits}e${Number(power) + exponent}`);
}
