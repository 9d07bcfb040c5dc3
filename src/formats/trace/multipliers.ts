import { InputError, invalid, quote } from "../../network/input-error.js";
import type { DecimalMark } from "../../network/quantities/decimal.js";
import { findDecimalMark, readCellNumber } from "../csv/numbers.js";
import type { Row } from "../csv/table.js";
import type { Warn } from "../network-file.js";
import { at } from "../refusals.js";
import { listed } from "../wording.js";
import { type Candidate, cellOf, findNamed, isRowNumber } from "./columns.js";
import {
  namesAverage,
  namesCount,
  namesLabels,
  namesLength,
  namesPackets,
  namesPacketSize,
  namesPerSecond,
  namesSampling,
} from "./headings.js";
import { JUMBO_BITS, type Sizes } from "./sizes.js";
import { largest } from "./steps.js";

// The columns beside a trace's times and sizes, some of which change what a size means.

type Column = Pick<Candidate, "index" | "title">;

export interface Multipliers {
  readonly factors: readonly Column[];
  /** Counts of the packets whose total each size already is. */
  readonly counts: readonly Column[];
}

const SMALLEST_PACKET_BITS = 8 * 20;

const numbersRows = (column: Candidate): boolean => isRowNumber(column) && column.numbers[0] <= 1;

export function namedMultipliers(
  wanted: readonly string[],
  titles: readonly string[],
  others: readonly Candidate[],
): Multipliers {
  const indexes = wanted.filter((name) => name.toLowerCase() !== "none").map((name) => findNamed(titles, name));
  return {
    factors: [...new Set(indexes)].map((index) => ({ index, title: titles[index] })),
    counts: others.filter(({ index, title }) => !indexes.includes(index) && namesCount(title) && namesPackets(title)),
  };
}

/** Refuses a column that may or may not multiply the sizes. `sizes` is null for a counter. */
export function guessMultipliers(
  rows: readonly Row[],
  others: readonly Candidate[],
  sizeTitle: string,
  sizes: Sizes | null,
  warn: Warn,
): Multipliers {
  const matters = (column: Candidate): boolean =>
    !numbersRows(column) && rows.some((row) => !/^(?:[01](?:[.,]0)?)?$/.test(cellOf(row, column)));
  const sampling = others.filter((column) => namesSampling(column.title) && matters(column));
  const counts = others.filter((column) => namesCount(column.title) && matters(column));
  const refusal = (columns: readonly Column[]): InputError =>
    new InputError(
      `The sizes in column ${quote(sizeTitle)} may have to be multiplied by ${listed(columns.map(({ title }) => title))}. ` +
        `Give --multiply-by ${quote(columns[0].title)}${columns.length > 1 ? ", or likewise each that applies," : ""} if so, ` +
        "or --multiply-by none if they are totals already.",
    );
  if (sampling.length > 0) throw refusal([...sampling, ...counts]);
  if (counts.length === 0 || !sizes || sizes.areRates) return { factors: [], counts };

  const fitsPacket = largest(sizes.values) <= JUMBO_BITS;
  const isOfOne = namesPacketSize(sizeTitle) || namesAverage(sizeTitle);
  if (isOfOne && fitsPacket && counts.length === 1) {
    warn(`Multiplied column ${quote(sizeTitle)} by ${quote(counts[0].title)}. --multiply-by none leaves it as it is.`);
    return { factors: counts, counts: [] };
  }
  const isTotalOf = (count: Column): boolean =>
    namesPackets(count.title) &&
    rows.every((row, index) => !(sizes.values[index] < SMALLEST_PACKET_BITS * Number(cellOf(row, count))));
  const total = isOfOne || (fitsPacket && namesLength(sizeTitle)) ? undefined : counts.find(isTotalOf);
  if (!total) throw refusal(counts);
  if (fitsPacket) {
    warn(
      `Read column ${quote(sizeTitle)} as the total of each row's packets. If it is the size of one, give --multiply-by ${quote(total.title)}.`,
    );
  }
  return { factors: [], counts };
}

/** A size times packets a second is a rate. */
export function multiply(sizes: Sizes, rows: readonly Row[], factors: readonly Column[], delimiter: string): Sizes {
  const markOf = (column: Column): DecimalMark | null =>
    findDecimalMark(
      rows.map((row) => cellOf(row, column)),
      delimiter,
    );
  const values = factors.reduce((products, column) => {
    const mark = markOf(column);
    return rows.map((row, index) => products[index] * at(`Row ${row.number}`, () => readFactor(row, column, mark)));
  }, sizes.values);
  return {
    values,
    areRates: sizes.areRates || factors.some(({ title }) => namesPerSecond(title) && !namesSampling(title)),
  };
}

/** Sampling of one in 1000 is written 1000, 1:1000, 1/1000 or 0.001, and 0 where there is none. */
function readFactor(row: Row, column: Column, mark: DecimalMark | null): number {
  const cell = cellOf(row, column);
  const isSampling = namesSampling(column.title) && /sampl/i.test(column.title);
  const value = readCellNumber(isSampling ? cell.replace(/^1 ?(?::|\/|in) ?/, "") : cell, mark, column.title);
  const number = value?.unit === "" ? Number(value.number) : NaN;
  const factor = isSampling && number >= 0 && number < 1 ? 1 / (number || 1) : number;
  if (factor >= 0 && factor < 2 ** 53) return factor;
  throw invalid(
    [column.title],
    `is ${cell ? quote(cell) : "empty"}, but must be a number, 0 or more, to multiply a size`,
  );
}

export function warnOfUnused(others: readonly Candidate[], used: readonly Column[], warn: Warn): void {
  const isHarmless = (column: Candidate): boolean =>
    column.isClock ||
    numbersRows(column) ||
    column.title === "#" ||
    (column.role === "other" && namesLabels(column.title) && !namesCount(column.title));
  const unused = others.filter((column) => !used.some(({ index }) => index === column.index) && !isHarmless(column));
  if (unused.length === 0) return;
  warn(
    `Left out the numbers in ${unused.length > 1 ? "columns" : "column"} ${listed(unused.map(({ title }) => title))}. ` +
      "--size-column takes a column for the sizes, and --multiply-by multiplies them by one.",
  );
}
