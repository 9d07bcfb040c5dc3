import { InputError, quote } from "../../network/input-error.js";
import { splitNumber } from "../../network/quantities/decimal.js";
import { isAnyUnit, isIgnored, isRemark, type Reading, unitIn, type Vocabulary } from "../names.js";
import type { IgnoreOptions, Warn } from "../network-file.js";
import { refuseUnmodelled } from "../unmodelled.js";
import { listed } from "../wording.js";
import { warnOfTitle } from "./margins.js";
import type { Table } from "./table.js";

export interface Column<Key extends string = string> extends Reading<Key> {
  readonly index: number;
  readonly heading: string;
}

export interface ColumnRules<Key extends string> {
  /** What a row is: "flow". */
  readonly noun: string;
  readonly vocabulary: Vocabulary<Key>;
  /** Why a heading that is not read must not be passed over either, where there is more to say than what it resembles. */
  readonly objection?: (heading: string, cells: readonly string[], given: ReadonlySet<Key>) => string | null;
}

const WAY_OUT = 'If it is only a remark, put "note" in its heading';

/** The columns that are read. Any other is refused if it looks like data, and is otherwise named in a warning. */
export function readColumns<Key extends string>(
  table: Table,
  rules: ColumnRules<Key>,
  { ignore }: IgnoreOptions,
  warn: Warn,
): Column<Key>[] {
  warnOfTitle(table, warn);
  const columns: Column<Key>[] = [];
  const others: number[] = [];
  for (const [index, heading] of table.header.cells.entries()) {
    if (isIgnored(heading, ignore)) continue;
    const reading = rules.vocabulary.read(heading);
    const twin = columns.find(({ key }) => key === reading?.key);
    if (twin)
      throw new InputError(`The columns ${quote(twin.heading)} and ${quote(heading)} both give \`${twin.key}\`.`);
    if (reading) columns.push({ ...reading, index, heading });
    else others.push(index);
  }

  const given = new Set(columns.map(({ key }) => key));
  const ignored = others.flatMap((index) => {
    const heading = table.header.cells[index];
    const cells = table.rows.map((row) => row.cells[index] ?? "").filter((cell) => cell !== "");
    refuseUnmodelled("The column", heading);
    const cause = isRemark(heading)
      ? null
      : (rules.objection?.(heading, cells, given) ?? likenessOf(heading, cells, rules));
    const subject = heading === "" ? `Column ${index + 1} has no heading and` : `The column ${quote(heading)}`;
    const flag = heading === "" ? "" : `, or give --ignore ${quote(heading)}`;
    if (cause) throw new InputError(`${subject} is not read, but ${cause} ${WAY_OUT}${flag}.`);
    // A first column without a heading counts the rows.
    return heading || (cells.length > 0 && index > 0 ? `column ${index + 1}` : []);
  });
  if (ignored.length > 0) warn(`Ignored columns that are no field of a ${rules.noun}: ${listed(ignored)}.`);
  return columns;
}

function likenessOf<Key extends string>(heading: string, cells: string[], rules: ColumnRules<Key>): string | null {
  const key = rules.vocabulary.resembled(heading);
  if (key) return `resembles a field. Did you mean \`${key}\`?`;
  // One letter is too often something else, as in "Site B" and "room 12b".
  const isPlainUnit = (unit: string): boolean => unit.length > 1 && isAnyUnit(unit);
  const advice = `Name it for the field of a ${rules.noun} that it gives.`;
  if (unitIn(heading, isPlainUnit)) return `has the unit of a time, a rate or a size. ${advice}`;
  const units = cells.map((cell) => splitNumber(cell)?.unit ?? "");
  const quantity = cells.find(
    (_, row) => isPlainUnit(units[row]) || (/^[sB]$/.test(units[row]) && /\d{3}|s/.test(cells[row])),
  );
  return quantity === undefined ? null : `holds quantities such as ${quote(quantity)}. ${advice}`;
}

/** Runs `read`, and adds to a refusal the heading of the field that it names, if the file calls that otherwise. */
export function namingHeadings<Result>(columns: readonly Column[], read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const column = columns.find(({ key }) => key === error.field.at(-1));
    if (!column || column.heading === column.key) throw error;
    throw new InputError(`${error.message} Its column is ${quote(column.heading)}.`, error.field, error.code);
  }
}
