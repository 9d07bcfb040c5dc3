import { InputError, quote } from "../../network/input-error.js";
import { splitNumber } from "../../network/quantities/decimal.js";
import { readTable, type Row } from "../csv/table.js";
import { looseKey } from "../wording.js";
import { namedRole, suggestedRole } from "./headings.js";
import type { TraceOptions } from "./options.js";
import { isTimestamp } from "./timestamp.js";
import { readTsharkReport } from "./tshark.js";

export interface Layout {
  readonly delimiter: string;
  /** Null if the table has no header. */
  readonly titles: readonly string[] | null;
  readonly rows: readonly Row[];
}

const SNIFFED_LINES = 100;
const PLAIN_NUMBER = /^-?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?$/i;

export const isValue = (cell: string): boolean => splitNumber(cell)?.unit === "" || isTimestamp(cell);

/** A number right beside the table may be the rest of a value that held the delimiter. */
const isNote = ([first]: readonly string[]): boolean => splitNumber(first) === null;

/** Finds the rows and the header of a table with delimiters, of one set out with spaces, or of a single column. */
export function readLayout(text: string, options: TraceOptions): Layout {
  const report = readTsharkReport(text);
  const layout = report ? { ...report, delimiter: "\t" } : (titled(text, options) ?? untitled(text, options));
  if (!layout)
    throw new InputError("The file is no capture, and no table of times and sizes with a header such as: time,bytes");
  if (layout.rows.length === 0) throw new InputError("The file has no rows below its header.");
  return layout;
}

/** The cells before the notes, which an empty column sets apart. */
export function withoutNotes(cells: readonly string[]): readonly string[] {
  const gap = cells.findIndex((cell, index) => cell === "" && cells.slice(0, index).filter(Boolean).length >= 2);
  return gap < 0 ? cells : cells.slice(0, gap);
}

function titled(text: string, { timeColumn = "time" }: TraceOptions): Layout | null {
  const isTime = (cell: string): boolean => namedRole(cell) === "time" || looseKey(cell) === looseKey(timeColumn);
  const isHeader = (cells: readonly string[]): boolean =>
    cells.length >= 2 && !withoutNotes(cells).some(isValue) && withoutNotes(cells).some(isTime);
  const table = readTable(text, isHeader, { isNote });
  return table && { delimiter: table.delimiter, titles: table.header.cells, rows: table.rows };
}

function untitled(text: string, options: TraceOptions): Layout | null {
  const sample = text
    .split("\n", SNIFFED_LINES)
    .map(bareLine)
    .filter((line) => /\d/.test(line) && !line.startsWith("#"));
  if (isOneColumn(sample, options)) return byLines(text, (line) => [line], 1);
  if (2 * sample.filter(isSpaced).length > sample.length) return byLines(text, splitAtSpaces, 2);

  const isData = (cells: readonly string[]): boolean => withoutNotes(cells).filter(isValue).length >= 2;
  const isSparseData = (cells: readonly string[]): boolean => cells.filter(isValue).length >= 2;
  const table =
    readTable(text, isData, { headless: true, isNote }) ?? readTable(text, isSparseData, { headless: true, isNote });
  if (!table) return null;
  const above = text.split("\n", table.header.number - 1).findLast((line) => bareLine(line) !== "") ?? "";
  if (above.split(table.delimiter).length === table.header.cells.length)
    refuseIfData(above, above.split(table.delimiter));
  const heading = readTable(above, (cells) => withoutNotes(cells).filter(Boolean).length >= 2);
  const titles = heading?.delimiter === table.delimiter ? heading.header.cells : null;
  const rows = table.rows.filter(({ cells }) => !titles || cells.some((cell, index) => cell !== titles[index]));
  return { delimiter: table.delimiter, titles, rows };
}

/** A first row with a bad cell must not pass for the header. */
function refuseIfData(line: string, cells: readonly string[]): void {
  const isData = (cell: string): boolean => isValue(cell) || /^(?:n\/?a|nan|inf|null)$/i.test(cell);
  if (line.startsWith("# ") || !withoutNotes(cells.map(bareLine)).some(isData)) return;
  if (withoutNotes(cells.map(bareLine)).includes(""))
    throw new InputError(`The row ${quote(line)} has an empty cell, but each row needs a time and a size.`);
  throw new InputError(`The row ${quote(line)} is neither a header nor a time and a size.`);
}

/** Without the quotes and the empty cells that a spreadsheet adds to a line of one cell. */
function bareLine(line: string): string {
  let end = line.length;
  while (end > 0 && /[\s,;]/.test(line[end - 1])) end--;
  return line
    .slice(0, end)
    .trim()
    .replace(/^"([^"]*)"$/, "$1");
}

/** "92,245" and "92 245" are one number each only if an interval is given, and what would be the times do not rise. */
function isOneColumn(sample: readonly string[], { slotSeconds }: TraceOptions): boolean {
  const numbers = sample.filter((line) => splitNumber(line) !== null && !line.includes("\t"));
  if (2 * numbers.length <= sample.length) return false;
  if (2 * numbers.filter((line) => !/\d[,\s]+\d/.test(line)).length > numbers.length) return true;
  const leads = numbers.map((line) => parseFloat(line));
  const falls = leads.filter((lead, index) => lead < leads[index - 1]).length;
  return slotSeconds !== undefined && 5 * falls > leads.length && numbers.every((line) => !/\.\d+[,\s]/.test(line));
}

function isSpaced(line: string): boolean {
  const cells = splitAtSpaces(line);
  const isNumber = (cell: string): boolean => PLAIN_NUMBER.test(cell) || isTimestamp(cell);
  return (
    !/[\t;|"]/.test(line) &&
    cells.filter(isNumber).length >= 2 &&
    cells.every((cell) => isNumber(cell) || !cell.includes(","))
  );
}

/** A date stays with its time, and a unit in brackets with its heading. */
function splitAtSpaces(line: string): string[] {
  return line.replace(/\s+/g, " ").split(/(?<!\d{4}-\d\d-\d\d) (?![([])/);
}

function byLines(text: string, split: (line: string) => string[], leastValues: number): Layout | null {
  const lines = text.split("\n").map(bareLine);
  const isData = (line: string): boolean =>
    split(line).filter((cell) => (leastValues === 1 ? splitNumber(cell) : isValue(cell))).length >= leastValues;
  const first = lines.findIndex((line) => !line.startsWith("#") && isData(line));
  if (first < 0) return null;
  const above = lines.slice(0, first).findLast((line) => /\p{L}/u.test(line));
  const rows = lines.flatMap((line, index) =>
    index < first || line === "" || line === above || line.startsWith("#")
      ? []
      : [{ number: index + 1, cells: split(line) }],
  );
  if (above !== undefined && split(above).length === rows[0].cells.length) refuseIfData(above, split(above));
  const heading = above?.replace(/^#\s*/, "");
  if (heading === undefined) return { delimiter: " ", titles: null, rows };
  const titles =
    [split(heading), heading.split(/\s{2,}/)].find(({ length }) => length === rows[0].cells.length) ?? null;
  if (!titles && !above?.startsWith("#") && (["time", "size"] as unknown[]).includes(suggestedRole(heading))) {
    throw new InputError(
      `The heading ${quote(heading)} does not part into one name for each column: put two spaces between the names.`,
    );
  }
  return { delimiter: " ", titles, rows };
}
