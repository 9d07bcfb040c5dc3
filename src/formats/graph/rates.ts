import { counted } from "../../network/counted.js";
import { InputError, quote } from "../../network/input-error.js";
import { splitNumber } from "../../network/quantities/decimal.js";
import { formatRate } from "../../network/quantities/format.js";
import { parseRate } from "../../network/quantities/parse.js";
import { rateUnit } from "../../network/quantities/units.js";
import type { ReadOptions, Warn } from "../network-file.js";
import { Notes } from "../notes.js";
import { at } from "../refusals.js";
import { readNumber } from "../shape.js";
import { parseFileRate, spellRate } from "../tc-units.js";
import { listed } from "../wording.js";
import { DURATION_IN_LABEL } from "./delays.js";
import { type Figure, quantityOf } from "./figures.js";
import { type Attributes, firstOf, labelsOf, type Span } from "./graph.js";

const LONGEST_LABEL = 300;
const FRAMED_SHARE = 0.9;

/** Each span's rate in bits a second: the file's own figure, else a plain label, else the default. */
export function spanRates(spans: readonly Span[], options: ReadOptions, warn: Warn): number[] {
  const { rate, defaultRate, rateUnit } = options;
  if (rate !== undefined) return spans.map(() => parseRate(rate));

  const notes = new Notes();
  const labels: string[] = [];
  const missing: Span[] = [];
  const rates = spans.map((span) =>
    at(`Link ${quote(span.name)}`, () => {
      const stated = statedSpeeds(span, rateUnit, notes);
      const label = stated.some(({ isCertain }) => isCertain) ? undefined : slowestLabel(span.attributes);
      const speeds = stated.map(({ bps }) => bps);
      if (label !== undefined) {
        labels.push(label);
        speeds.push(speedOfLabel(label) as number);
      }
      if (new Set(speeds).size > 1) notes.add("Took the lowest of several speeds for", span.name);
      if (speeds.length > 0) {
        const lowest = speeds.reduce((a, b) => Math.min(a, b));
        if (labelsSayLess(span.attributes, lowest))
          notes.add("Passed over a label that gives a lower speed than the one taken, on", span.name);
        return lowest;
      }
      missing.push(span);
      return parseRate(defaultRate ?? "0bps");
    }),
  );

  if (labels.length > 0) warn(describeLabels(labels));
  notes.tell(warn);
  warnOfUpperLimits(spans, warn);
  reportMissing(missing, options, warn);
  return rates;
}

/** Leaves out speeds of zero, and numbers whose unit is unknown. */
function statedSpeeds(span: Span, rateUnit: string | undefined, notes: Notes): { bps: number; isCertain: boolean }[] {
  const figures = speedFigures(span);
  const speeds = figures.flatMap((figure) => {
    const { name, key, value, isCertain } = figure;
    const text = key === "linkspeedraw" ? `${value} bps` : quantityOf(figure, rateUnit);
    if (text === null) return [];
    const bps = speedOfLabel(text) ?? (isCertain || /^\d/.test(text) ? parseFileRate(text, [name]) : null);
    if (bps === null) notes.add(`Passed over ${quote(name)}, which is no speed, on`, span.name);
    else if (!isCertain) notes.add(`Took ${quote(name)} for a speed of`, span.name);
    return bps ? [{ bps, isCertain }] : [];
  });
  for (const figure of figures) {
    const hasOther = speeds.length > 0 || slowestLabel(span.attributes) !== undefined;
    if (hasOther && isBare(figure) && rateUnit === undefined) {
      notes.add(`Passed over ${quote(figure.name)}, which counts only with --rate-unit, on`, span.name);
    }
  }
  return speeds;
}

/** The Topology Zoo's `LinkSpeed` is its `LinkSpeedRaw` again. */
function speedFigures({ figures }: Span): Figure[] {
  const hasRaw = figures.some(({ key }) => key === "linkspeedraw");
  return figures.filter(({ kind, key }) => kind === "rate" && !(hasRaw && key === "linkspeed"));
}

function isBare(figure: Figure): boolean {
  return quantityOf(figure, undefined) === null && readNumber(figure.value) !== 0;
}

/** A label may hold a delay too, or several lines: "100 Mbps, 5 ms". */
function slowestLabel(attributes: Attributes): string | undefined {
  return labelsOf(attributes)
    .flatMap(({ value }) => {
      const parts = value
        .replace(DURATION_IN_LABEL, "")
        .split(/[;|\n()]|,(?!\d)|\/(?!\s?s)/i)
        .map((part) => part.trim());
      // Any other number may be a lower speed, as in "100/1000 Mbps".
      const isPlain = parts.every((part) => speedOfLabel(part) !== null || !/\d/.test(part));
      return isPlain ? parts.filter((part) => speedOfLabel(part) !== null) : [];
    })
    .sort((a, b) => (speedOfLabel(a) as number) - (speedOfLabel(b) as number))
    .at(0);
}

/** Framing aside: "OC-192" is no contradiction of 10 Gbps. */
function labelsSayLess(attributes: Attributes, bps: number): boolean {
  return labelsOf(attributes).some(({ value }) =>
    [value, ...(value.slice(0, LONGEST_LABEL).match(/(?<![\p{L}\d.])\d[\d.]* ?\p{L}+(?:\/s)?/gu) ?? [])].some(
      (part) => (speedOfLabel(part) ?? Infinity) < FRAMED_SHARE * bps,
    ),
  );
}

function describeLabels(labels: readonly string[]): string {
  const readings = [...new Set(labels)].map((label) => `${label} = ${formatRate(speedOfLabel(label) as number, 6)}`);
  return `Took the speed of ${counted(labels.length, "link")} from a label, as the line rate with framing included: ${listed(readings)}.`;
}

function warnOfUpperLimits(spans: readonly Span[], warn: Warn): void {
  const names = spans
    .filter(({ attributes }) => firstOf(attributes, ["linkspeedraw"]) !== undefined)
    .filter(({ attributes }) => /<|\d ?- ?\d|up to/i.test(firstOf(attributes, ["linklabel"]) ?? ""))
    .map(({ name }) => name);
  if (names.length > 0) {
    warn(
      `The label of ${counted(names.length, "link")} gives a range, so the true speed may be lower: ${listed(names)}.`,
    );
  }
}

function reportMissing(missing: readonly Span[], { defaultRate }: ReadOptions, warn: Warn): void {
  if (missing.length === 0) {
    if (defaultRate === undefined) return;
    warn(
      `--default-rate was not used: every link has a speed or a plain label. To run all links at ${defaultRate}, give --rate.`,
    );
    return;
  }
  const which = `${counted(missing.length, "link")}: ${listed(missing.map(({ name }) => name))}`;
  const hasBareNumber = missing.some((span) => speedFigures(span).some(isBare));
  const unitAdvice = hasBareNumber ? " Capacities without a unit count only with --rate-unit, such as Mbps." : "";
  if (defaultRate === undefined) {
    throw new InputError(`The file gives no speed for ${which}. Give --default-rate, such as 1Gbps.${unitAdvice}`);
  }
  warn(`Used the default rate of ${defaultRate} for ${which}.${unitAdvice}`);
}

const OC_1_BPS = 51_840_000;
const CARRIERS_BPS = new Map(
  Object.entries({
    t1: 1_544_000,
    ds1: 1_544_000,
    e1: 2_048_000,
    e3: 34_368_000,
    t3: 44_736_000,
    ds3: 44_736_000,
    fastethernet: 1e8,
    ge: 1e9,
    gbe: 1e9,
    gige: 1e9,
    gigabitethernet: 1e9,
  }),
);

/** The line rate that a label plainly states, such as "OC-192c", "STM-4", "10GE" or "622 Mbps". Else null. */
export function speedOfLabel(text: string): number | null {
  const label = spellRate(text);
  const parts = splitNumber(label);
  const unit = parts && rateUnit(parts.unit);
  if (parts && !parts.negative && /^\d+(?:\.\d+)?$/.test(parts.digits) && unit && unit !== "ambiguous") {
    return parseRate(label) || null;
  }
  // A hyphen between digits makes a range, as in "1-10GE".
  const word = label.toLowerCase().replace(/(?<!\d)[\s-]|[\s-](?!\d)/g, "");
  const sonet = /^(oc|sts|stm)([1-9]\d{0,3})c?$/.exec(word);
  if (sonet) return Number(sonet[2]) * (sonet[1] === "stm" ? 3 : 1) * OC_1_BPS;
  const megabits = /^([1-9]\d{0,4})m$/.exec(word);
  if (megabits && label.includes("M")) return Number(megabits[1]) * 1e6;
  const ethernet = /^([1-9]\d{0,3}|2\.5)(?:g|ge|gbe|gige|gigabitethernet)$/.exec(word);
  return ethernet ? Number(ethernet[1]) * 1e9 : (CARRIERS_BPS.get(word) ?? null);
}
