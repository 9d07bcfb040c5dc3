import { counted } from "../../network/counted.js";
import { InputError, invalid, quote } from "../../network/input-error.js";
import type { DecimalMark } from "../../network/quantities/decimal.js";
import { formatDuration, formatRate } from "../../network/quantities/format.js";
import { parseDataSize } from "../../network/quantities/parse.js";
import { readCellNumber } from "../csv/numbers.js";
import type { Row } from "../csv/table.js";
import type { Warn } from "../network-file.js";
import { at } from "../refusals.js";
import { cellOf, type TraceColumn } from "./columns.js";
import type { Sizes } from "./sizes.js";
import { differences, largest, median, sum } from "./steps.js";

export interface Interval {
  readonly seconds: number;
  readonly bits: number;
}

/** A fall is a wrap if that means no more than this many times the highest rate of the other intervals. */
const WRAP_TOLERANCE = 10;

/** The lengths of the intervals between rows that are in order. */
export function spansBetween(times: readonly number[], rows: readonly Row[]): number[] {
  const spans = differences(times);
  const repeated = spans.indexOf(0);
  if (repeated < 0) return spans;
  const [a, b] = [rows[repeated].number, rows[repeated + 1].number];
  throw new InputError(
    `Rows ${a} and ${b} have the same time. A series needs one row for each time, all from one interface. If each row is a packet, give --sizes packets.`,
  );
}

/** An amount lasts until the next row, and the last for the usual time. */
export function intervalsOf({ values, areRates }: Sizes, spans: readonly number[], warn: Warn): Interval[] {
  const usual = median(spans);
  const holes = spans.filter((span) => span > 1.5 * usual).length;
  if (holes > 0 && !areRates) {
    warn(
      `The rows are ${formatDuration(usual)} apart, but for ${counted(holes, "longer gap")}. If rows are missing there, the rate is too low.`,
    );
  }
  return values.map((value, index) => {
    const seconds = spans[index] ?? usual;
    return { seconds, bits: areRates ? value * seconds : value };
  });
}

/** What a cumulative counter gained between its readings. It falls where it wraps, and where its device restarts. */
export function counterIntervals(
  rows: readonly Row[],
  column: TraceColumn,
  mark: DecimalMark | null,
  spans: readonly number[],
  warn: Warn,
): Interval[] {
  const readings = rows.map((row) => at(`Row ${row.number}`, () => readCount(cellOf(row, column), column, mark)));
  const unitBits = parseDataSize(`1 ${column.unit || "B"}`, [column.title]);
  const width = /hc|64/i.test(column.title) || readings.some((reading) => reading >= 2n ** 32n) ? 64n : 32n;
  const intervalOf = (gain: bigint, index: number): Interval => ({
    seconds: spans[index],
    bits: unitBits * Number(gain),
  });
  const rateOf = ({ bits, seconds }: Interval): number => bits / seconds;

  const gains = spans.map((_, index) => readings[index + 1] - readings[index]);
  const plain = gains.map(intervalOf).filter(({ bits }) => bits >= 0);
  if (
    gains.length > 2 &&
    3 * plain.length < 2 * gains.length &&
    (width === 64n || readings.every((count) => count < 2n ** 31n))
  ) {
    throw new InputError(
      `Column ${quote(column.title)} falls too often for a counter. If it holds amounts, give --sizes intervals.`,
    );
  }
  const highestBps = largest(plain.map(rateOf));
  const meanBps = sum(plain.map(({ bits }) => bits)) / sum(plain.map(({ seconds }) => seconds));
  const [wraps, resets]: string[][] = [[], []];
  const intervals = gains.flatMap((gain, index) => {
    if (gain >= 0n) return [intervalOf(gain, index)];
    const wrapped = intervalOf(gain + 2n ** width, index);
    const isWrap =
      wrapped.bits > 0 && (plain.length === 0 ? width === 32n : rateOf(wrapped) <= WRAP_TOLERANCE * highestBps);
    (isWrap ? wraps : resets).push(String(rows[index + 1].number));
    if (isWrap) return [wrapped];
    // What came since the reset is only a part of the interval's amount, so it must not lower the mean.
    const sinceReset = intervalOf(readings[index + 1], index);
    if (rateOf(sinceReset) > WRAP_TOLERANCE * highestBps) {
      throw new InputError(
        `Row ${rows[index + 1].number}: The counter falls, by what is neither a wrap nor a reset to zero.`,
      );
    }
    return rateOf(sinceReset) > meanBps ? [sinceReset] : [];
  });

  if (wraps.length > 0)
    warn(`Took ${counted(wraps.length, "fall")} of the counter for a wrap at ${width} bits, first in row ${wraps[0]}.`);
  if (resets.length > 0) {
    warn(
      `Took ${counted(resets.length, "fall")} of the counter for a reset, first in row ${resets[0]}. The traffic just before a reset is unknown.`,
    );
  }
  if (width === 32n) {
    const limit = formatRate((unitBits * 2 ** 32) / largest(spans));
    warn(
      `If the counter has 32 bits, these readings miss its wraps above ${limit}. ifHCInOctets and ifHCOutOctets have 64.`,
    );
  }
  return intervals;
}

/** A double would lose the last digits of a 64-bit count. */
function readCount(cell: string, column: TraceColumn, mark: DecimalMark | null): bigint {
  const value = readCellNumber(cell.replace(/^Counter(?:32|64): */, ""), mark, column.title);
  if (value?.unit === "" && /^\d+$/.test(value.number)) return BigInt(value.number);
  const number = value?.unit === "" ? Number(value.number) : NaN;
  if (Number.isInteger(number) && number >= 0 && number < 2 ** 64) return BigInt(number);
  throw invalid([column.title], `is ${cell ? quote(cell) : "empty"}, but a counter must be a whole number, 0 or more`);
}
