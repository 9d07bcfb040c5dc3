import { invalid, quote } from "../../network/input-error.js";
import { type DecimalMark, dependsOnDecimalMark, plainDigits, splitNumber } from "../../network/quantities/decimal.js";
import { warnOfPoints } from "../decimal-points.js";
import type { Warn } from "../network-file.js";

/** The decimal mark that a table's numbers show. Null if they show none, or both. */
export function findDecimalMark(cells: readonly string[], delimiter?: string): DecimalMark | null {
  const marks = new Set<DecimalMark>();
  for (const cell of cells) {
    const digits = splitNumber(cell)?.digits ?? "";
    const plain = dependsOnDecimalMark(digits) ? null : plainDigits(digits);
    const last = /([.,])\d*$/.exec(digits)?.[1];
    // A last separator that is no decimal mark groups thousands, so the mark is the other one.
    if (plain && last) marks.add(plain.includes(".") === (last === ".") ? "." : ",");
  }
  // Between commas a point is a decimal mark, unless some quoted cell has a comma of its own.
  if (marks.size === 0 && delimiter === "," && !cells.some((cell) => cell.includes(","))) return ".";
  return marks.size === 1 ? [...marks][0] : null;
}

/** For a table whose point is a decimal mark only because commas part its cells. */
export function warnOfAssumedMark(cells: readonly string[], mark: DecimalMark | null, warn: Warn): void {
  if (mark === "." && findDecimalMark(cells) === null) warnOfPoints(cells, warn);
}

export interface CellNumber {
  /** As `Number` reads it. */
  readonly number: string;
  readonly unit: string;
}

/** Null if the cell does not start with a number. */
export function readCellNumber(cell: string, mark: DecimalMark | null, column: string): CellNumber | null {
  const parts = splitNumber(cell);
  const digits = parts && plainDigits(parts.digits, mark ?? ".");
  if (!parts || !digits) return null;
  if (mark === null && dependsOnDecimalMark(parts.digits)) {
    const readings = [digits, plainDigits(parts.digits, ",")].map(Number).join(" or ");
    throw invalid([column], `is ${quote(cell)}, and the file does not show whether that means ${readings}`);
  }
  const exponent = parts.exponent === 0 ? "" : `e${parts.exponent}`;
  return { number: `${parts.negative ? "-" : ""}${digits}${exponent}`, unit: parts.unit };
}
