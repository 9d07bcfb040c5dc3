import { InputError, invalid, quote } from "../../network/input-error.js";
import { splitNumber } from "../../network/quantities/decimal.js";
import { parseDuration } from "../../network/quantities/parse.js";
import type { ReadOptions } from "../network-file.js";
import type { Notes } from "../notes.js";
import { readNumber } from "../shape.js";
import { type Figure, kmPerUnit, quantityOf } from "./figures.js";
import { labelsOf, type Span } from "./graph.js";
import { SECONDS_PER_KM } from "./places.js";

/** What a link's own attributes say of its propagation, in seconds. */
export interface StatedDelay {
  /** From a delay, else from a length. */
  readonly certain: number | null;
  /** From what only looks like either. It may lengthen the link, but never shortens it. */
  readonly doubtful: number | null;
}

export const DURATION_IN_LABEL = /(?<![\w.,])\d[\d.,]{0,20} ?(?:ms|msec|[uµμ]s|usec|ns)\b/gi;

export function statedDelay(span: Span, options: ReadOptions, notes: Notes): StatedDelay {
  const read = (figures: readonly Figure[]): (number | null)[] =>
    figures.map((figure) => secondsOf(figure, span.name, options, notes));
  const delays = span.figures.filter(({ kind }) => kind === "delay");
  const certain = delays.filter(({ isCertain }) => isCertain);
  const wire = largest(read(certain.filter(({ key }) => key.includes("prop"))));
  const others = read(certain.filter(({ key }) => !key.includes("prop")));
  const other = largest(others);
  if (new Set(others.filter((seconds) => seconds !== null)).size > 1) {
    notes.add("Took the longest of several delays for", span.name);
  }
  const isSum = wire !== null && other !== null && wire !== other;
  if (isSum) notes.add("Added the delay or latency to the propagation of", span.name);
  const delay = isSum ? wire + other : (wire ?? other);

  // A round trip says nothing more once the way there is known.
  const resembling = delays.filter(
    ({ isCertain, key }) => !isCertain && !(delay !== null && /rtt|roundtrip/.test(key)),
  );
  const doubts = resembling.map((figure) => [figure.name, read([figure])[0]] as const);
  for (const { name, value } of delay === null ? labelsOf(span.attributes) : []) {
    for (const [text] of value.matchAll(DURATION_IN_LABEL)) doubts.push([name, parseDuration(text, [name])]);
  }
  for (const [name, seconds] of doubts) {
    if (seconds !== null) notes.add(`Took the delay to be at least what ${quote(name)} gives, for`, span.name);
  }
  const length = delay === null ? statedLength(span, options, notes) : null;
  return {
    certain: delay ?? length?.certain ?? null,
    doubtful: largest([...doubts.map(([, seconds]) => seconds), length?.doubtful ?? null]),
  };
}

/** The time that a packet may spend in the port of `link`, in seconds: the sum of these figures. */
export function statedWait(figures: readonly Figure[], link: string, options: ReadOptions, notes: Notes): number {
  return figures.reduce((sum, figure) => {
    const seconds = secondsOf(figure, link, options, notes) ?? 0;
    if (seconds > 0) notes.add(`Counted ${quote(figure.name)} as latency in the port of`, link);
    return sum + seconds;
  }, 0);
}

export function fibreSeconds(km: number): number {
  return Math.round(km * Math.round(SECONDS_PER_KM * 1e9)) / 1e9;
}

function secondsOf(figure: Figure, link: string, { delayUnit }: ReadOptions, notes: Notes): number | null {
  const text = quantityOf(figure, delayUnit);
  if (text === null) {
    // Programs write a bare 0 for a delay that they do not know.
    if (readNumber(figure.value) === 0) {
      if (figure.kind === "delay") notes.add(`Took a ${quote(figure.name)} of 0 for unknown, on`, link);
      return null;
    }
    throw new InputError(
      `The attribute ${quote(figure.name)} looks like a delay, but ${figure.value} has no unit. Give --delay-unit, such as ms.`,
    );
  }
  if (figure.isCertain || /^[\s<>~≈]*[.,]?\d/.test(text)) return parseDuration(text, [figure.name]);
  notes.add(`Passed over ${quote(figure.name)}, which is no duration, on`, link);
  return null;
}

function statedLength({ name, figures }: Span, { lengthUnit }: ReadOptions, notes: Notes): StatedDelay {
  const certain: number[] = [];
  const doubtful: number[] = [];
  for (const figure of figures.filter(({ kind }) => kind === "length")) {
    const text = quantityOf(figure, lengthUnit);
    const km = readKm(text ?? `${figure.value} km`);
    if (km === null) {
      if (figure.isCertain)
        throw invalid([figure.name], `must be a length such as "40 km", not ${quote(figure.value)}`);
      notes.add(`Passed over ${quote(figure.name)}, which is no length, on`, name);
    } else if (text !== null && figure.isCertain) certain.push(fibreSeconds(km));
    else {
      const unit = text === null ? " in km, for want of --length-unit" : "";
      notes.add(`Took the length to be at least what ${quote(figure.name)} gives${unit}, for`, name);
      doubtful.push(fibreSeconds(km));
    }
  }
  return { certain: largest(certain), doubtful: largest(doubtful) };
}

function readKm(text: string): number | null {
  const unit = splitNumber(text)?.unit ?? "";
  const [amount, factor] = [readNumber(text.slice(0, -unit.length)), kmPerUnit(unit)];
  return amount !== null && factor !== null && amount >= 0 && amount < 1e12 ? amount * factor : null;
}

function largest(values: readonly (number | null)[]): number | null {
  return values.reduce((most, value) => (value === null ? most : Math.max(most ?? 0, value)), null);
}
