import { counted } from "../../network/counted.js";
import { InputError, quote } from "../../network/input-error.js";
import { splitNumber } from "../../network/quantities/decimal.js";
import { formatRate } from "../../network/quantities/format.js";
import { parseRate } from "../../network/quantities/parse.js";
import { rateUnit } from "../../network/quantities/units.js";
import type { ReadOptions, Warn } from "../network-file.js";
import { at } from "../refusals.js";
import { readNumber } from "../shape.js";
import { listed } from "../wording.js";
import { type Attributes, firstOf, type Span } from "./graph.js";

const SPEED_ATTRIBUTES = ["rate", "capacity", "bandwidth", "speed", "bw"];

/** Each span's rate in bits a second: the file's own figure, else a plain label, else the default. */
export function spanRates(spans: readonly Span[], options: ReadOptions, warn: Warn): number[] {
  const { rate, defaultRate, rateUnit } = options;
  if (rate !== undefined) return spans.map(() => parseRate(rate));

  const labels: string[] = [];
  const missing: Span[] = [];
  const rates = spans.map((span) =>
    at(`Link ${quote(span.name)}`, () => {
      const stated = statedSpeed(span.attributes, rateUnit);
      if (stated !== null) return stated;
      const label = firstOf(span.attributes, ["linklabel", "label", "linktype"]) ?? "";
      const labelled = speedOfLabel(label);
      if (labelled === null) missing.push(span);
      else labels.push(label);
      return labelled ?? parseRate(defaultRate ?? "0bps");
    }),
  );

  if (labels.length > 0) warn(describeLabels(labels));
  warnOfUpperLimits(spans, warn);
  reportMissing(missing, options, warn);
  return rates;
}

/** Null where the file gives no speed, a speed of zero, or a number whose unit is unknown. */
function statedSpeed(attributes: Attributes, rateUnit: string | undefined): number | null {
  const raw = attributes.get("linkspeedraw");
  if (raw !== undefined) return parseRate(`${raw} bps`, ["LinkSpeedRaw"]) || null;
  const key = SPEED_ATTRIBUTES.find((name) => attributes.has(name));
  if (key === undefined) return null;
  const speed = attributes.get(key) as string;
  if (readNumber(speed) === null) return speedOfLabel(speed) ?? (parseRate(speed, [key]) || null);
  return rateUnit === undefined ? null : parseRate(`${speed} ${rateUnit}`, [key]) || null;
}

function describeLabels(labels: readonly string[]): string {
  const readings = [...new Set(labels)].map((label) => `${label} = ${formatRate(speedOfLabel(label) as number, 6)}`);
  return `Took the speed of ${counted(labels.length, "link")} from a label, as the line rate with framing included: ${listed(readings)}.`;
}

function warnOfUpperLimits(spans: readonly Span[], warn: Warn): void {
  const names = spans
    .filter(({ attributes }) => attributes.has("linkspeedraw"))
    .filter(({ attributes }) => /<|\d ?- ?\d|up to/i.test(attributes.get("linklabel") ?? ""))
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
  const hasBareNumber = missing.some(({ attributes }) => readNumber(firstOf(attributes, SPEED_ATTRIBUTES) ?? ""));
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
export function speedOfLabel(label: string): number | null {
  const parts = splitNumber(label);
  const unit = parts && rateUnit(parts.unit);
  if (parts && !parts.negative && /^\d+(?:\.\d+)?$/.test(parts.digits) && unit && unit !== "ambiguous") {
    return parseRate(label) || null;
  }
  // A hyphen between digits makes a range, as in "1-10GE".
  const word = label.toLowerCase().replace(/(?<!\d)[\s-]|[\s-](?!\d)/g, "");
  const sonet = /^(oc|sts|stm)([1-9]\d{0,3})c?$/.exec(word);
  if (sonet) return Number(sonet[2]) * (sonet[1] === "stm" ? 3 : 1) * OC_1_BPS;
  const ethernet = /^([1-9]\d{0,3}|2\.5)(?:g|ge|gbe|gige|gigabitethernet)$/.exec(word);
  return ethernet ? Number(ethernet[1]) * 1e9 : (CARRIERS_BPS.get(word) ?? null);
}
