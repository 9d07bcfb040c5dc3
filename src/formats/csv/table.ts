import { parse } from "csv-parse/sync";
import { InputError } from "../../network/input-error.js";
import { reasonOf } from "../refusals.js";

export interface Row {
  /** As a spreadsheet counts them, from 1. */
  readonly number: number;
  readonly cells: readonly string[];
}

export interface Table {
  readonly delimiter: string;
  /** The lines above the header. */
  readonly title?: readonly string[];
  /** The comments among the rows. */
  readonly comments?: readonly string[];
  readonly header: Row;
  /** The rows below the header, without empty rows, comments and repeats of the header. */
  readonly rows: readonly Row[];
}

/** The comma is last, so that it is tried only when the others fail: it may be a decimal mark. */
const DELIMITERS = ["\t", ";", "|", ","];
const MOST_LINES_ABOVE_HEADER = 50;

/**
 * Finds the delimiter and the header, which may stand below a title. Null if no row passes for a header.
 * In a `headless` table, the row that passes is the first row of data too. Cells beyond the header's are refused, unless `isNote`.
 */
export function readTable(
  text: string,
  isHeader: (cells: readonly string[]) => boolean,
  { headless = false, isNote }: { headless?: boolean; isNote?: (beside: readonly string[]) => boolean } = {},
): Table | null {
  const lines = text.split("\n", MOST_LINES_ABOVE_HEADER);
  const candidates = lines.flatMap((line, index) =>
    DELIMITERS.map((delimiter) => ({ index, delimiter, cells: splitLine(line, delimiter) })).filter(({ cells }) =>
      isHeader(cells),
    ),
  );
  if (candidates.length === 0) return null;
  const [{ index, delimiter }] = candidates;

  const start = lines.slice(0, index).reduce((length, line) => length + line.length + 1, 0);
  const [header, ...rows] = parseRows(text.slice(start), delimiter, index);
  const width = filledWidth(header.cells);
  const isData = ({ cells }: Row): boolean =>
    filledWidth(cells) > (cells[0].startsWith("#") ? 1 : 0) &&
    (headless || cells.some((cell, i) => cell !== header.cells[i]));
  const data = (headless ? [header, ...rows] : rows).filter(isData);
  const wide = data.find(({ cells }) => filledWidth(cells) > width && !isNote?.(cells.slice(width)));
  if (wide) {
    throw new InputError(
      `Row ${wide.number} has ${filledWidth(wide.cells)} cells, but the header has ${width}. ` +
        `Put quotes around a value that holds ${JSON.stringify(delimiter)}.`,
    );
  }
  const comments = rows.filter((row) => row.cells[0].startsWith("#") && !isData(row)).map(({ cells }) => cells[0]);
  return { delimiter, title: lines.slice(0, index), comments, header, rows: data };
}

function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** A title need not be valid CSV. */
function splitLine(line: string, delimiter: string): string[] {
  return line.split(delimiter).map((cell) => cell.trim().replace(/^"|"$/g, "").trim());
}

function parseRows(text: string, delimiter: string, rowsAbove: number): Row[] {
  try {
    const records = parse(text, { delimiter, relax_column_count: true, relax_quotes: true, ltrim: delimiter !== "\t" });
    return records.map((cells, index) => ({ number: rowsAbove + index + 1, cells: cells.map((cell) => cell.trim()) }));
  } catch (error) {
    const rowsRead = Number((error as { records?: number }).records ?? 0);
    throw new InputError(`Row ${rowsAbove + rowsRead + 1} is not valid CSV: ${reasonOf(error)}.`);
  }
}
