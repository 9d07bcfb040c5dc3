import { InputError, invalid, quote } from "../../network/input-error.js";
import { parseDuration } from "../../network/quantities/parse.js";
import { findDecimalMark, readCellNumber } from "../csv/numbers.js";
import type { Row } from "../csv/table.js";
import type { Warn } from "../network-file.js";
import { at } from "../refusals.js";
import { type Candidate, cellOf, type TraceColumn } from "./columns.js";
import { namesDuration, namesEnd, unitOf } from "./headings.js";
import type { Interval } from "./intervals.js";
import { differences, sum } from "./steps.js";
import { readTimes } from "./times.js";
import { isTimestamp, readTimestamp } from "./timestamp.js";

/** The column that says how long each record lasted, or when it ended. */
export function findExtent(others: readonly Candidate[]): Candidate | undefined {
  return (
    others.find(({ title }) => namesDuration(title)) ??
    others.find(({ title, role }) => namesEnd(title) && role !== "other" && role !== "size")
  );
}

/** In seconds. Negative where the record's time is its end. */
export function readDurations(
  rows: readonly Row[],
  time: TraceColumn,
  extent: Candidate,
  delimiter: string,
  warn: Warn,
): number[] {
  const cells = rows.map((row) => cellOf(row, extent));
  const mark = findDecimalMark([...cells, ...rows.map((row) => cellOf(row, time))], delimiter);
  if (!namesDuration(extent.title)) {
    const pairs = rows.flatMap((row) => [time, extent].map((column) => ({ ...row, cells: [cellOf(row, column)] })));
    const times = readTimes(
      pairs,
      { ...time, index: 0 },
      mark,
      { times: "STAMPS", timeUnit: time.unit },
      () => undefined,
    );
    return rows.map((_, index) => times[2 * index + 1] - times[2 * index]);
  }
  const ownUnit = unitOf(extent.title, "time");
  const unit = ownUnit || time.unit || "s";
  if (!ownUnit && /^[\d.,]+$/.test(cells[0]))
    warn(`Read column ${quote(extent.title)} in ${unit}. A heading such as "duration (ms)" gives another unit.`);
  const read = (cell: string): number => {
    if (isTimestamp(cell)) {
      const { coarse, fine } = readTimestamp(cell, "0:00:00");
      return coarse + fine;
    }
    const value = readCellNumber(cell, mark, extent.title);
    if (!value) throw invalid([extent.title], `is ${cell ? quote(cell) : "empty"}, but must be a duration`);
    return parseDuration(`${value.number} ${value.unit || unit}`, [extent.title]);
  };
  const sign = namesEnd(time.title) ? -1 : 1;
  return rows.map((row, index) => sign * at(`Row ${row.number}`, () => read(cells[index])));
}

/**
 * Intervals that hold records of many packets each. A record's packets may have come at any of its moments, so records that
 * overlap share an interval. An interval lasts until the next, and the last at least as long as the others on average.
 */
export function recordIntervals(
  times: readonly number[],
  durations: readonly number[] | null,
  bits: readonly number[],
  warn: Warn,
): Interval[] {
  const records = times
    .map((time, index) => {
      const other = time + (durations?.[index] ?? 0);
      return { start: Math.min(time, other), end: Math.max(time, other), bits: bits[index] };
    })
    .sort((a, b) => a.start - b.start);
  const joined = records.slice(0, 1);
  for (const record of records.slice(1)) {
    const last = joined[joined.length - 1];
    // A nanosecond absorbs the rounding of a record that ends just as the next starts.
    if (record.start > last.start && record.start >= last.end - 1e-9) joined.push(record);
    else Object.assign(last, { end: Math.max(last.end, record.end), bits: last.bits + record.bits });
  }
  if (durations && joined.length < records.length)
    warn(
      "Records that overlap were joined, so the burst may be far too high. A capture, or one flow's records, gives less.",
    );
  const spans = differences(joined.map(({ start }) => start));
  const { start, end } = joined[joined.length - 1];
  spans.push(Math.max(end - start, sum(spans) / (spans.length || 1)));
  if (spans[0] === 0) throw new InputError("The trace needs arrivals at two different times at least.");
  return joined.map((record, index) => ({ seconds: spans[index], bits: record.bits }));
}
