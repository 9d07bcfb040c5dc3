/** A unit is `factor · 10^exponent` of the base unit. The two stay apart so that decimal prefixes scale exactly. */
export interface Unit {
  readonly exponent: number;
  readonly factor: number;
}

/** Null for a unit of another kind. "ambiguous" where it could mean bits or bytes. */
export type UnitReading = Unit | "ambiguous" | null;

const PREFIX_LETTERS = "kmgt";
const DATA_UNIT = /^(?:(kilo|mega|giga|tera|[kmgt])(i)?)?(bits?|bytes?|octets?|b)$/i;
const PER_SECOND = /(?:ps|\/s|\/sec|\/second)$/i;

const DURATION_UNITS: readonly (readonly [RegExp, Unit])[] = [
  [/^(?:ns|nsecs?|nanoseconds?)$/i, { exponent: -9, factor: 1 }],
  [/^(?:[uμ]s|[uμ]secs?|microseconds?)$/i, { exponent: -6, factor: 1 }],
  [/^(?:ms|msecs?|milliseconds?)$/i, { exponent: -3, factor: 1 }],
  [/^(?:s|secs?|seconds?)$/i, { exponent: 0, factor: 1 }],
  [/^(?:mins?|minutes?)$/i, { exponent: 0, factor: 60 }],
  [/^(?:h|hrs?|hours?)$/i, { exponent: 0, factor: 3600 }],
  [/^(?:d|days?)$/i, { exponent: 0, factor: 86_400 }],
];

export function durationUnit(text: string): UnitReading {
  return DURATION_UNITS.find(([spelling]) => spelling.test(text))?.[1] ?? null;
}

export function dataSizeUnit(text: string): UnitReading {
  // People type "mb" for megabytes as often as for megabits.
  return /^[mgt]b$/.test(text) ? "ambiguous" : dataUnit(text);
}

export function rateUnit(text: string): UnitReading {
  // In capitals throughout, the B no longer says which it is.
  if (/^[KMGT]?BPS$/.test(text)) return "ambiguous";
  return PER_SECOND.test(text) ? dataUnit(text.replace(PER_SECOND, "")) : null;
}

function dataUnit(text: string): Unit | null {
  const match = DATA_UNIT.exec(text);
  if (!match) return null;
  const [, prefix, binary, base] = match;
  const bits = base === "b" || /^bit/i.test(base) ? 1 : 8;
  const power = prefix ? PREFIX_LETTERS.indexOf(prefix[0].toLowerCase()) + 1 : 0;
  return binary ? { exponent: 0, factor: bits * 1024 ** power } : { exponent: 3 * power, factor: bits };
}
