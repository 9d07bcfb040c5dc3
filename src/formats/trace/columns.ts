import { InputError, quote } from "../../network/input-error.js";
import { splitNumber } from "../../network/quantities/decimal.js";
import { dataSizeUnit, durationUnit } from "../../network/quantities/units.js";
import { headingKeys, readHeading } from "../csv/heading.js";
import { readTable, type Row } from "../csv/table.js";
import type { TextOptions, Warn } from "../network-file.js";
import { listed, looseKey } from "../wording.js";
import { isTimestamp } from "./timestamp.js";

export interface TraceOptions extends TextOptions {
  /** A column's heading, or its number from 1. */
  readonly timeColumn?: string;
  readonly sizeColumn?: string;
  /** For bare numbers, in place of the heading's unit. */
  readonly timeUnit?: string;
  readonly sizeUnit?: string;
}

export interface TraceColumn {
  readonly index: number;
  readonly title: string;
  /** Empty where neither the heading nor an option gives one. */
  readonly unit: string;
}

export interface TraceTable {
  readonly delimiter: string;
  readonly rows: readonly Row[];
  readonly time: TraceColumn;
  readonly size: TraceColumn;
}

const KEYS = headingKeys({
  time: [
    "timestamp",
    "ts",
    "t",
    "datetime",
    "arrival",
    "arrival time",
    "seconds",
    "frame.time_epoch",
    "frame.time_relative",
  ],
  size: ["bytes", "bits", "octets", "length", "len", "packet size", "packet length", "frame.len"],
});
const UNITS = { time: durationUnit, size: dataSizeUnit };
type Role = keyof typeof UNITS;

const isValue = (cell: string): boolean => splitNumber(cell)?.unit === "" || isTimestamp(cell);

export function readTraceTable(text: string, options: TraceOptions, warn: Warn): TraceTable {
  const isTimeHeading = (cell: string): boolean =>
    headingOf(cell)?.key === "time" || (!isValue(cell) && looseKey(cell) === looseKey(options.timeColumn ?? "time"));
  const titled = readTable(text, (cells) => cells.length >= 2 && cells.some(isTimeHeading) && !cells.some(isValue));
  const table = titled ?? readTable(text, (cells) => cells.filter(isValue).length >= 2, { headless: true });
  if (!table) throw new InputError("The file is no table of times and sizes, with a header such as: time,bytes");

  const { delimiter, header, rows } = table;
  if (rows.length === 0) throw new InputError("The file has no rows below its header.");
  const titles = header.cells.map((cell, index) => (titled && cell) || String(index + 1));
  const taken: number[] = [];
  const find = (role: Role, wanted: string | undefined, unit: string | undefined): TraceColumn => {
    let index =
      wanted === undefined ? titles.findIndex((title) => headingOf(title)?.key === role) : findNamed(titles, wanted);
    if (index < 0) {
      // A column without a heading beside columns with one is a row counter.
      const isFree = (column: number): boolean => !taken.includes(column) && header.cells[column] !== "";
      index = titles.findIndex((_, column) => isFree(column) && rows.some(({ cells }) => isValue(cells[column] ?? "")));
      if (index < 0) throw new InputError(`The file has no column of ${role}s: name it with --${role}-column.`);
      warn(`Took column ${quote(titles[index])} for the ${role}s. --${role}-column names another.`);
    }
    taken.push(index);
    return { index, title: titles[index], unit: unit ?? unitOf(titles[index], role) };
  };
  const time = find("time", options.timeColumn, options.timeUnit);
  return { delimiter, rows, time, size: find("size", options.sizeColumn, options.sizeUnit) };
}

function headingOf(title: string): ReturnType<typeof readHeading<Role>> {
  return readHeading(title, KEYS, (role, unit) => UNITS[role](unit) !== null);
}

function unitOf(title: string, role: Role): string {
  const unit = /[([]([^)\]]+)[)\]]$/.exec(title)?.[1] ?? headingOf(title)?.unit;
  return unit || (UNITS[role](title) ? title : "");
}

function findNamed(titles: readonly string[], wanted: string): number {
  const index = titles.findIndex((title, i) => looseKey(title) === looseKey(wanted) || String(i + 1) === wanted);
  if (index < 0) throw new InputError(`The file has no column ${quote(wanted)}. It has ${listed(titles)}.`);
  return index;
}
