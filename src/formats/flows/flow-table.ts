import { counted } from "../../network/counted.js";
import { InputError } from "../../network/input-error.js";
import type { FlowInput } from "../../network/inputs.js";
import type { DecimalMark } from "../../network/quantities/decimal.js";
import { findDecimalMark, readCellNumber } from "../csv/numbers.js";
import { readTable, type Row } from "../csv/table.js";
import type { Warn } from "../network-file.js";
import { type Column, isFlowHeader, readColumns, UNIT_READER_OF } from "./columns.js";
import { type Cells, rowToFlow } from "./row-to-flow.js";

export function readFlowTable(text: string, warn: Warn): FlowEntry[] {
  const table = readTable(text, isFlowHeader);
  if (!table) {
    throw new InputError(
      "The file has no header row with a `name` column. It needs one such as: name,from,to,rate,burst,maxDelay,violationProbability",
    );
  }
  const columns = readColumns(table.header, warn);
  const numeric = columns.filter(({ key }) => UNIT_READER_OF[key]);
  const numbers = table.rows.flatMap(({ cells }) => numeric.map(({ index }) => cells[index] ?? ""));
  const mark = findDecimalMark(numbers, table.delimiter);

  const short = table.rows.filter(({ cells }) => cells.length <= columns[columns.length - 1].index);
  if (short.length > 0) {
    warn(
      `Read the missing cells of ${counted(short.length, "short row")} as empty. The first is row ${short[0].number}.`,
    );
  }
  return table.rows.map((row) => ({
    place: `Row ${row.number}`,
    read: () => rowToFlow(readCells(row, columns, mark)),
  }));
}

function readCells(row: Row, columns: readonly Column[], mark: DecimalMark | null): Cells {
  const cells: Cells = {};
  for (const { key, index, unit } of columns) {
    const cell = row.cells[index] ?? "";
    if (cell === "") continue;
    const value = UNIT_READER_OF[key] ? readCellNumber(cell, mark, key) : null;
    // A cell's own unit goes before the heading's.
    cells[key] = value ? value.number + (value.unit || unit) : cell;
  }
  return cells;
}

/** One flow of a file, not yet read, so that a fault in one does not hide those in the others. */
export interface FlowEntry {
  /** Such as "Row 7". */
  readonly place: string;
  readonly read: () => FlowInput;
}
