import { quote } from "../../network/input-error.js";
import { isAnyUnit, unitsInText } from "../names.js";
import type { Warn } from "../network-file.js";
import type { Row, Table } from "./table.js";

// What a sheet has above and below its data.

const LONGEST_TITLE = 300;
const MOST_COMMENTS = 50;
const DATE = /\b\d\d? (?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*|\b(?:19|20)\d\d\b|\d+[-/:]\d+/gi;
const COUNT = /(?<![\p{L}\d.])\d+ ?[\p{L}%×]|(?<!\p{L})[x×] ?\d|[:=] ?\d|\bboth (?:ways|directions)|\bbidirectional/iu;
const TOTAL = /^(?:(?:grand|sub)[ -]?)?(?:totals?|totale|sum|summe|gesamt|Σ)(?![\p{L}\d_-])/iu;

/** A title or a comment such as "20 cameras per row" may change what every row means. */
export function warnOfTitle({ title = [], comments = [], delimiter }: Table, warn: Warn): void {
  warnOfFigures(title, delimiter, "What stands above the header", warn);
  warnOfFigures(comments.slice(0, MOST_COMMENTS), delimiter, "A comment among the rows", warn);
}

function warnOfFigures(lines: readonly string[], delimiter: string, subject: string, warn: Warn): void {
  const telling = lines
    .map((line) =>
      line
        .slice(0, LONGEST_TITLE)
        .split(delimiter)
        .filter((cell) => cell.trim() !== "")
        .join(delimiter)
        .trim(),
    )
    .filter((line) => {
      const hasUnit = line.split(/[^\p{L}/]+/u).some((word) => word.length > 1 && word !== "US" && isAnyUnit(word));
      return hasUnit || unitsInText(line).some(isAnyUnit) || COUNT.test(line.replace(DATE, ""));
    });
  if (telling.length === 0) return;
  const quoted = telling.map((line) => JSON.stringify(line)).join(", ");
  warn(`${subject} is not read, but holds quantities or counts: ${quoted}. Put them in columns.`);
}

/** Leaves out the rows that start with "Total" and have nothing more in the columns that say where a row leads. */
export function rowsWithoutTotals({ rows }: Table, places: readonly { index: number }[], warn: Warn): Row[] {
  return rows.filter(({ number, cells }) => {
    const first = cells.findIndex((cell) => cell !== "");
    const isPlaced = places.some(({ index }) => index !== first && cells[index]);
    if (isPlaced || !TOTAL.test(cells[first])) return true;
    warn(`Left out row ${number}, ${quote(cells[first])}, as a sum of other rows.`);
    return false;
  });
}
