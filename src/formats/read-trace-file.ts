import { counted } from "../network/counted.js";
import { InputError, invalid, quote } from "../network/input-error.js";
import type { DecimalMark } from "../network/quantities/decimal.js";
import { parseDataSize, parseDuration } from "../network/quantities/parse.js";
import { findDecimalMark, readCellNumber } from "./csv/numbers.js";
import type { Row } from "./csv/table.js";
import { decodeText } from "./decode-text.js";
import type { Warn } from "./network-file.js";
import { at } from "./refusals.js";
import { readTraceTable, type TraceColumn, type TraceOptions } from "./trace/columns.js";
import { type Instant, isTimestamp, readTimestamp, splitInstant } from "./trace/timestamp.js";

/** Arrivals in the order of time, from zero. */
export interface TraceFile {
  timesSeconds: number[];
  sizesBits: number[];
  warnings: string[];
}

/** Longer than this, bare times are surely not in seconds. */
const LONGEST_TRACE_SECONDS = 1e10;

export function readTraceFile(bytes: Uint8Array, options: TraceOptions = {}): TraceFile {
  const warnings: string[] = [];
  const warn: Warn = (sentence) => warnings.push(sentence);
  const { delimiter, rows, time, size } = readTraceTable(decodeText(bytes, options, warn), options, warn);
  const mark = findDecimalMark(
    rows.flatMap((row) => [cellOf(row, time), cellOf(row, size)]),
    delimiter,
  );
  const [times, sizes] = [readTimes(rows, time, mark, warn), readSizes(rows, size, mark, warn)];

  const order = [...rows.keys()].filter((index) => sizes[index] > 0);
  if (order.length < rows.length) warn(`Left out ${counted(rows.length - order.length, "row")} of size zero.`);
  if (times.some((seconds, index) => seconds < times[index - 1])) {
    warn("The rows were not in the order of time, and were sorted.");
    order.sort((a, b) => times[a] - times[b]);
  }
  const timesSeconds = order.map((index) => times[index] - times[order[0]]);
  const spanSeconds = timesSeconds.at(-1) ?? 0;
  if (spanSeconds === 0) throw new InputError("The trace needs arrivals at two different times at least.");
  if (!(spanSeconds < LONGEST_TRACE_SECONDS)) throw new InputError("The trace spans centuries: check --time-unit.");
  return { timesSeconds, sizesBits: order.map((index) => sizes[index]), warnings };
}

function cellOf(row: Row, column: TraceColumn): string {
  return row.cells[column.index] ?? "";
}

function readTimes(rows: readonly Row[], column: TraceColumn, mark: DecimalMark | null, warn: Warn): number[] {
  const first = cellOf(rows[0], column);
  const isClock = isTimestamp(first);
  const ownUnit = isClock ? "s" : (readCellNumber(first, ".", column.title)?.unit ?? "");
  if (!ownUnit && !column.unit) warn("Read the times as seconds. --time-unit gives another unit.");
  const unitSeconds = parseDuration(`1 ${ownUnit || column.unit || "s"}`, ["--time-unit"]);

  const read = (cell: string): Instant => {
    if (isClock) return readTimestamp(cell, first);
    const value = readCellNumber(cell, mark, column.title);
    if (value?.unit === ownUnit && Number.isFinite(Number(value.number))) return splitInstant(value.number);
    throw invalid(
      [column.title],
      `is ${quote(cell)}, but must be a number, or a time such as 2024-03-01 14:05:09.250, written alike in all rows`,
    );
  };
  const instants = rows.map((row) => at(`Row ${row.number}`, () => read(cellOf(row, column))));
  const [start] = instants;
  return instants.map(({ coarse, fine }) => (coarse - start.coarse + (fine - start.fine)) * unitSeconds);
}

function readSizes(rows: readonly Row[], column: TraceColumn, mark: DecimalMark | null, warn: Warn): number[] {
  let tookBytes = false;
  const read = (cell: string): number => {
    const value = readCellNumber(cell, mark, column.title);
    tookBytes ||= !value?.unit && !column.unit;
    return parseDataSize(value ? `${value.number} ${value.unit || column.unit || "B"}` : cell, [column.title]);
  };
  const sizes = rows.map((row) => at(`Row ${row.number}`, () => read(cellOf(row, column))));
  if (tookBytes) warn("Read the sizes as bytes. --size-unit gives another unit.");
  return sizes;
}
