import { counted } from "../../network/counted.js";
import type { Declaration, ObjectDeclaration } from "../../network/declaration.js";
import { FLOW_INPUT } from "../../network/flow.js";
import { InputError, invalid, quote } from "../../network/input-error.js";
import type { FlowInput } from "../../network/inputs.js";
import { type DecimalMark, splitNumber } from "../../network/quantities/decimal.js";
import { SLA_INPUT } from "../../network/sla.js";
import { FLAT_TRAFFIC_KINDS, TRAFFIC_MODELS, type TrafficKind } from "../../network/traffic.js";
import { type Column, namingHeadings } from "../csv/columns.js";
import { rowsWithoutTotals } from "../csv/margins.js";
import { findDecimalMark, readCellNumber, warnOfAssumedMark } from "../csv/numbers.js";
import { readTable, type Row } from "../csv/table.js";
import { isDurationUnit } from "../names.js";
import type { FlowsOptions, Warn } from "../network-file.js";
import { checkShape, choice, flowShape } from "../shape.js";
import { fitsInCell, holdsCounts, holdsNumbers, isFlowHeader, readFlowColumns } from "./columns.js";

/** One flow of a file, not yet read, so that a fault in one does not hide those in the others. */
export interface FlowEntry {
  /** Such as "Row 7". */
  readonly place: string;
  readonly read: () => FlowInput;
  /** Runs a check of the flow, and puts its refusal in the file's own words. */
  readonly explaining?: (check: () => FlowInput) => FlowInput;
}

/** A row's filled cells, with units and in plain digits. */
type Cells = Record<string, string>;

/** A count such as 1.000 is read only by a mark that the file's other numbers show. */
type Marks = Record<"ofQuantities" | "ofCounts", DecimalMark | null>;

/** For these columns, the field that is null and not absent if the cell is empty, so that a warning can tell. */
const NULL_IF_EMPTY: Readonly<Record<string, string>> = {
  sources: "sources",
  packetSize: "packetSize",
  trafficClass: "trafficClass",
  maxDelay: "sla",
  slaTarget: "sla",
};

const modelShape = choice(FLAT_TRAFFIC_KINDS);

const columnsOf = (kind: TrafficKind): string[] => Object.keys(TRAFFIC_MODELS[kind].input.fields);
const TRAFFIC_COLUMNS = FLAT_TRAFFIC_KINDS.flatMap(columnsOf);

export function readFlowTable(text: string, options: FlowsOptions, warn: Warn): FlowEntry[] {
  const table = readTable(text, isFlowHeader);
  if (!table) {
    throw new InputError(
      "The file has no header row with a `name` column. It needs one such as: name,from,to,rate,burst,maxDelay,violationProbability",
    );
  }
  const columns = readFlowColumns(table, options, warn);
  const places = columns.filter(({ key }) => ["from", "to", "path", "paths"].includes(key));
  const rows = rowsWithoutTotals(table, places, warn);
  const numeric = columns.filter(holdsNumbers);
  const numbers = rows.flatMap(({ cells }) => numeric.map(({ index }) => cells[index] ?? ""));
  const mark = findDecimalMark(numbers, table.delimiter);
  const marks = { ofQuantities: mark, ofCounts: findDecimalMark(numbers) };
  warnOfAssumedMark(numbers, mark, warn);
  warnOfDelaysAsTargets(rows, columns, warn);
  warnOfCountsInNames(rows, columns, warn);

  const short = rows.filter(({ cells }) => cells.length <= columns[columns.length - 1].index);
  if (short.length > 0) {
    warn(
      `Read the missing cells of ${counted(short.length, "short row")} as empty. The first is row ${short[0].number}.`,
    );
  }
  return rows.map((row) => ({
    place: `Row ${row.number}`,
    read: () => rowToFlow(readCells(row, columns, marks), columns, options),
    explaining: (check) => namingHeadings(columns, check),
  }));
}

function readCells(row: Row, columns: readonly Column[], marks: Marks): Cells {
  const cells: Cells = {};
  for (const column of columns) {
    const { key, index, unit } = column;
    const cell = row.cells[index] ?? "";
    if (cell === "") continue;
    const isCount = holdsCounts(column);
    const value = holdsNumbers(column)
      ? readCellNumber(cell, isCount ? marks.ofCounts : marks.ofQuantities, key)
      : null;
    // A cell's own unit goes before the heading's.
    cells[key] = value ? `${isCount ? Number(value.number) : value.number}` + (value.unit || unit) : cell;
  }
  return cells;
}

function rowToFlow(own: Cells, columns: readonly Column[], { violationProbability }: FlowsOptions): FlowInput {
  const cells = "maxDelay" in own && violationProbability !== undefined ? { violationProbability, ...own } : own;
  const kind = "traffic" in cells ? checkShape(modelShape, cells.traffic, ["traffic"]) : inferModel(cells);
  const used = columnsOf(kind);
  const stray = TRAFFIC_COLUMNS.find((key) => key in cells && !used.includes(key));
  if (stray) throw invalid([stray], `is no part of ${kind} traffic, which takes ${used.join(", ")}`);

  const sla = pick(cells, SLA_INPUT);
  const limit = columns.find(({ key }) => key === "maxDelay" && key in cells);
  if (limit && !("violationProbability" in cells)) {
    throw new InputError(
      `The column ${quote(limit.heading)} gives \`maxDelay\`, but \`violationProbability\` is missing: ` +
        "give 0 for the worst case, or a probability such as 1e-6, in a column or with --violation-probability.",
    );
  }
  return checkShape(flowShape, {
    ...Object.fromEntries(columns.flatMap(({ key }) => (key in NULL_IF_EMPTY ? [[NULL_IF_EMPTY[key], null]] : []))),
    ...pick(cells, FLOW_INPUT),
    traffic: { [kind]: pick(cells, TRAFFIC_MODELS[kind].input) },
    ...(Object.keys(sla).length > 0 && { sla }),
  });
}

/** No refusal, since only the server knows whether a target is called "8ms". */
function warnOfDelaysAsTargets(rows: readonly Row[], columns: readonly Column[], warn: Warn): void {
  const column = columns.find(({ key }) => key === "slaTarget");
  if (!column) return;
  const isDuration = (cell = ""): boolean => isDurationUnit(splitNumber(cell.replace(/^[<≤=\s]+/, ""))?.unit ?? "");
  const row = rows.find(({ cells }) => isDuration(cells[column.index]));
  if (!row) return;
  warn(
    `Row ${row.number}: Read ${quote(row.cells[column.index])} as the name of a stored SLA, which is what the column ` +
      `${quote(column.heading)} holds. For a limit on delay, head it \`maxDelay\`.`,
  );
}

function inferModel(cells: Cells): TrafficKind {
  const kind = FLAT_TRAFFIC_KINDS.find((kind) => TRAFFIC_MODELS[kind].tellingFields.some((key) => key in cells));
  if (kind) return kind;
  const telling = FLAT_TRAFFIC_KINDS.flatMap((kind) => TRAFFIC_MODELS[kind].tellingFields.slice(0, 1));
  throw new InputError(
    `The traffic model is not clear. Give \`${telling.slice(0, -1).join("`, `")}\` or \`${telling.at(-1)}\`, ` +
      `or name the model in a \`traffic\` column: ${FLAT_TRAFFIC_KINDS.join(", ")}.`,
  );
}

function pick(cells: Cells, { fields }: ObjectDeclaration): object {
  const given = Object.entries(fields).filter(([key, field]) => key in cells && fitsInCell(field));
  return Object.fromEntries(given.map(([key, { holds }]) => [key, readCell(key, cells[key], holds)]));
}

function readCell(key: string, cell: string, holds: Declaration): string | string[] | string[][] {
  if (holds.kind !== "list") return cell;
  return holds.item.kind === "list" ? splitPaths(key, cell) : splitLinks(cell);
}

/** Bars and semicolons part links in `path` and paths here, so only an arrow shows which is meant. */
function splitPaths(key: string, cell: string): string[][] {
  const paths = cell.split(/[|;\n]/).filter((path) => path.trim() !== "");
  if (paths.length > 1 && !/[>→]/.test(cell)) {
    throw invalid([key], `is ${quote(cell)}, which could be one path or several: write them as "a > b | a > c"`);
  }
  return paths.map((path) => path.split(/-?>|→/).map((name) => name.trim()));
}

/** Names may hold spaces, and commas too where arrows or bars part them. */
function splitLinks(cell: string): string[] {
  return cell.split(/[>→|]/.test(cell) ? /-?>|[→|]/ : /[,;\n]/).map((name) => name.trim());
}

/** "cameras (x8)" is one source unless a column says otherwise. */
function warnOfCountsInNames(
  rows: readonly Row[],
  columns: readonly { key: string; index: number }[],
  warn: Warn,
): void {
  const name = columns.find(({ key }) => key === "name");
  if (!name || columns.some(({ key }) => key === "sources")) return;
  const row = rows.find(({ cells }) => /[ (][x×] ?\d{1,9}\)?$|^\d{1,9} ?[x×] /i.test(cells[name.index] ?? ""));
  if (row)
    warn(`The name in row ${row.number} seems to hold a count, but each row is one source. Add a column \`sources\`.`);
}
