import { InputError, invalid, quote } from "../../network/input-error.js";
import type { DecimalMark } from "../../network/quantities/decimal.js";
import { parseDuration } from "../../network/quantities/parse.js";
import { readCellNumber } from "../csv/numbers.js";
import type { Row } from "../csv/table.js";
import type { Warn } from "../network-file.js";
import { at } from "../refusals.js";
import { cellOf, type TraceColumn } from "./columns.js";
import { namesGaps, namesTimeTicks, suggestedRole } from "./headings.js";
import type { TraceOptions } from "./options.js";
import { countSteps, differences, largest, median } from "./steps.js";
import { type Instant, isTimestamp, readTimestamp, splitInstant, withThreeFields } from "./timestamp.js";

/** Counts since 1970, which are between 1e9 and 4e9 seconds from 2001 to 2096. */
const EPOCH_UNITS = { ms: 1e3, us: 1e6, ns: 1e9 };
const DAY_SECONDS = 86_400;

/** Each row's time in seconds after the first row's. */
export function readTimes(
  rows: readonly Row[],
  column: TraceColumn,
  mark: DecimalMark | null,
  options: TraceOptions,
  warn: Warn,
): number[] {
  const first = cellOf(rows[0], column);
  const isClock = isTimestamp(first);
  const ownUnit = isClock ? "s" : (readCellNumber(first, ".", column.title)?.unit ?? "");
  const lastFieldSeconds = isClock && options.timeUnit ? parseDuration(`1 ${options.timeUnit}`, ["--time-unit"]) : null;
  const read = (cell: string): Instant => {
    if (isClock)
      return readTimestamp(withThreeFields(cell, lastFieldSeconds), withThreeFields(first, lastFieldSeconds));
    const value = readCellNumber(cell, mark, column.title);
    if (value?.unit === ownUnit && Number.isFinite(Number(value.number))) return splitInstant(value.number);
    throw invalid(
      [column.title],
      `is ${cell ? quote(cell) : "empty"}, but must be a number, or a time such as 2024-03-01 14:05:09.250, written alike in all rows`,
    );
  };
  const instants = rows.map((row) => at(`Row ${row.number}`, () => read(cellOf(row, column))));
  const [start] = instants;
  const unit = ownUnit || column.unit;
  const unitSeconds = unit ? parseDuration(`1 ${unit}`, ["--time-unit"]) : guessUnit(start.coarse, column.title, warn);

  const values = instants.map(({ coarse, fine }) => (coarse + fine) * unitSeconds);
  if (options.times ? options.times === "GAPS" : namesGaps(column.title)) {
    if (!options.times)
      warn(`Read column ${quote(column.title)} as the gap before each row. --times stamps reads it as times.`);
    return addUp(values, rows);
  }
  if (
    !options.times &&
    !isClock &&
    looksLikeGaps(values, suggestedRole(column.title) === "time" || column.title === "t")
  ) {
    throw new InputError(
      `The times in column ${quote(column.title)} do not rise, and look like gaps between packets. ` +
        "Give --times gaps if they are, or --times stamps to have the rows sorted.",
    );
  }
  const times = instants.map(({ coarse, fine }) => (coarse - start.coarse + (fine - start.fine)) * unitSeconds);
  return isClock && /^\d\d?:/.test(first) ? pastMidnight(times, warn) : times;
}

function guessUnit(first: number, title: string, warn: Warn): number {
  if (namesTimeTicks(title)) {
    warn("Read the times as hundredths of a second, as SNMP counts them. --time-unit gives another unit.");
    return 0.01;
  }
  const epoch = Object.entries(EPOCH_UNITS).find(
    ([, perSecond]) => first >= 1e9 * perSecond && first < 4e9 * perSecond,
  );
  warn(`Read the times as ${epoch ? `${epoch[0]} since 1970` : "seconds"}. --time-unit gives another unit.`);
  return 1 / (epoch?.[1] ?? 1);
}

function addUp(gaps: readonly number[], rows: readonly Row[]): number[] {
  const negative = gaps.findIndex((gap) => gap < 0);
  if (negative >= 0) throw new InputError(`Row ${rows[negative].number}: A gap between packets cannot be negative.`);
  let seconds = 0;
  return gaps.map((gap, index) => (seconds += index === 0 ? 0 : gap));
}

/** Shuffled times go up and down as gaps do, but are since 1970, or spread evenly from zero over a longer span. */
function looksLikeGaps(seconds: readonly number[], isNamedTime: boolean): boolean {
  if (seconds[0] > 1e8) return false;
  if (seconds.length > 4 && seconds[1] > 0 && seconds.slice(2).every((gap) => gap === seconds[1])) return true;
  const { rises, falls } = countSteps(seconds);
  if (falls < 2 || 3 * falls < rises || 3 * rises < falls) return false;
  const most = largest(seconds);
  return !(isNamedTime && most >= 0.5 && Math.abs(median(seconds) / most - 0.5) < 0.15);
}

/** Times of day without a date start again at midnight. */
function pastMidnight(times: readonly number[], warn: Warn): number[] {
  const steps = differences(times);
  let days = 0;
  const onward = times.map((time, index) => {
    if (Math.abs(steps[index - 1]) > 0.75 * DAY_SECONDS) days -= Math.sign(steps[index - 1]);
    return time + days * DAY_SECONDS;
  });
  if (onward.some((time, index) => time !== times[index]))
    warn("The times have no date, and were taken to pass midnight.");
  return onward;
}
