import { checkName } from "../../network/checks/check-name.js";
import { counted } from "../../network/counted.js";
import { InputError, invalid, quote } from "../../network/input-error.js";
import { type DecimalMark, splitNumber } from "../../network/quantities/decimal.js";
import { parseDuration } from "../../network/quantities/parse.js";
import { type Column, readColumns } from "../csv/columns.js";
import { rowsWithoutTotals } from "../csv/margins.js";
import { findDecimalMark, readCellNumber, warnOfAssumedMark } from "../csv/numbers.js";
import type { Row, Table } from "../csv/table.js";
import { kmPerUnit } from "../graph/figures.js";
import { type Attributes, attributesOf, type Graph, type GraphEdge } from "../graph/graph.js";
import { limitIn, ONE_WAY_SPEED } from "../link-limits.js";
import { isIgnored, isRateUnit, isRemark, settleUnit, wordsOf } from "../names.js";
import type { ReadOptions, Warn } from "../network-file.js";
import { allOrEveryRefusal, at } from "../refusals.js";
import { spellRate } from "../tc-units.js";
import { listed } from "../wording.js";
import { type Cable, connectionsOf } from "./cables.js";
import { END_COLUMNS, LINK_COLUMNS, type LinkKey } from "./columns.js";

type Cells = Partial<Record<LinkKey, string>>;

interface LinkRow extends Cable {
  /** The filled ones, with units and in plain digits. */
  readonly cells: Cells;
  readonly remarks: readonly string[];
  readonly isBothWays: boolean;
}

/** What adds up along the cables of one connection. */
const SUMMED = ["propagation", "delay", "latency", "length"] as const;
const FIGURES: readonly LinkKey[] = [...SUMMED, "rate"];
const AS_WRITTEN = ["rate", "status", "enabled", "down", "label"] as const;

/** A table of links, or of cables such as NetBox's, as a graph. */
export function readLinkTable(table: Table, options: ReadOptions, warn: Warn): Graph {
  const columns = readColumns(table, LINK_COLUMNS, options, warn);
  refuseSpeedsAsStates(table, columns);
  const has = (key: LinkKey): boolean => columns.some((column) => column.key === key);
  const endKeys = END_COLUMNS.find((pair) => pair.every(has));
  // Ports belong to devices: between sites, their names would repeat.
  if (!endKeys || (endKeys[0] === "siteA" && has("portA"))) {
    throw new InputError(`The table names ports but not their devices: export it with "Device A" and "Device B".`);
  }
  const isOfCables = endKeys[0] !== "from";
  const figures = columns.filter(({ key }) => FIGURES.includes(key));
  const numbers = table.rows.flatMap(({ cells }) => figures.map(({ index }) => cells[index] ?? ""));
  const mark = findDecimalMark(numbers, table.delimiter);
  warnOfAssumedMark(numbers, mark, warn);
  const remarks = table.header.cells.flatMap((cell, index) =>
    isRemark(cell) && wordsOf(cell).length === 1 && !isIgnored(cell, options.ignore) ? index : [],
  );
  const read = (row: Row): LinkRow => {
    const cells = readCells(row, columns, mark);
    return {
      row: row.number,
      ends: endsOf(cells, endKeys),
      type: cells.type ?? "",
      cells,
      remarks: remarks.map((index) => row.cells[index] ?? ""),
      isBothWays: cells.bidirectional === undefined ? isOfCables && !has("bidirectional") : isYes(cells.bidirectional),
    };
  };
  const places = columns.filter(({ key }) => /^(?:from|to|(?:device|site|port)[AB])$/.test(key));
  const rows = allOrEveryRefusal(
    rowsWithoutTotals(table, places, warn).map((row) => () => at(`Row ${row.number}`, () => read(row))),
  );
  refuseRepeatedNames(rows);

  const connections = isOfCables
    ? connectionsOf(rows, warn)
    : rows.map((row) => ({ from: row.ends[0], to: row.ends[1], cables: [row] }));
  const wayOf = (from = "", to = ""): string => JSON.stringify([from, to]);
  const ways = new Set(connections.map(({ from, to }) => wayOf(from.device, to.device)));
  const edges = connections.map(({ from, to, cables }): GraphEdge => {
    // Without ports, a row for the way back may be the same cable, and must not double it.
    const isListedBack = from.port === "" && ways.has(wayOf(to.device, from.device));
    return {
      name: cables[0].cells.name,
      source: from.device,
      target: to.device,
      directed: isListedBack || !cables.every(({ isBothWays }) => isBothWays),
      attributes: at(`Row ${cables[0].row}`, () => attributesAlong(cables, options)),
    };
  });

  const oneWay = edges.filter(({ source, target, directed }) => directed && !ways.has(wayOf(target, source)));
  if (oneWay.length > 0 && !has("bidirectional")) {
    const names = listed(oneWay.map(({ source, target }) => `${source} to ${target}`));
    warn(
      `Read each row as one direction, which leaves ${counted(oneWay.length, "link")} with no way back: ${names}. ` +
        "For cables, add a column `bidirectional` that says yes.",
    );
  }
  const devices = new Set(connections.flatMap(({ from, to }) => [from.device, to.device]));
  return {
    name: undefined,
    nodes: [...devices].map((id) => ({ id, attributes: attributesOf([]) })),
    edges,
    demandCount: 0,
  };
}

/** "Up" and "Down" are states, unless they hold speeds. */
function refuseSpeedsAsStates({ rows }: Table, columns: readonly Column<LinkKey>[]): void {
  for (const { heading, index, unit } of columns.filter(({ key }) => key === "enabled" || key === "down")) {
    if (isRateUnit(unit) || rows.some(({ cells }) => limitIn(heading, cells[index] ?? "") === ONE_WAY_SPEED)) {
      throw new InputError(`The column ${quote(heading)} ${ONE_WAY_SPEED}`);
    }
  }
}

function readCells(row: Row, columns: readonly Column<LinkKey>[], mark: DecimalMark | null): Cells {
  const cells: Cells = {};
  const lengthUnit = row.cells[columns.find(({ key }) => key === "lengthUnit")?.index ?? -1];
  for (const { key, index, unit, heading } of columns) {
    const cell = row.cells[index] ?? "";
    // NetBox writes a dash for nothing.
    if (cell === "" || cell === "—") continue;
    const value = FIGURES.includes(key) ? readCellNumber(cell, mark, heading) : null;
    const given = key === "rate" ? settleUnit(unit, heading, "rate") : (key === "length" && lengthUnit) || unit;
    const text = value ? `${value.number}${value.unit || given}` : cell;
    cells[key] = key === "rate" ? spellRate(text) : text;
  }
  return cells;
}

function endsOf(cells: Cells, [a, b]: readonly [LinkKey, LinkKey]): Cable["ends"] {
  // A cable may end at a circuit or a power feed, which has a port and no device.
  const missing = [a, b].find((key) => !cells[key]);
  if (missing && !(a === "deviceA" && (cells.portA || cells.portB))) throw invalid([missing], "is missing");
  for (const key of [a, b]) if (cells[key]) checkName(cells[key], [key]);
  const several = [cells[a], cells[b]].find((device) => cells.portA && /\S,\S/.test(device ?? ""));
  if (several) throw new InputError(`The cable ends at several devices, ${quote(several)}: give each a row.`);
  return [
    { device: cells[a] ?? "", port: cells.portA ?? "", type: cells.portTypeA ?? "" },
    { device: cells[b] ?? "", port: cells.portB ?? "", type: cells.portTypeB ?? "" },
  ];
}

function refuseRepeatedNames(rows: readonly LinkRow[]): void {
  const firsts = new Map<string | undefined, number>();
  for (const { row, cells } of rows.filter(({ cells }) => cells.name)) {
    const first = firsts.get(cells.name);
    if (first) throw new InputError(`Row ${row}: The name ${quote(cells.name)} is already that of row ${first}.`);
    firsts.set(cells.name, row);
  }
}

function isYes(cell: string): boolean {
  if (/^(?:y|yes|true|1|x|both|full)$/i.test(cell)) return true;
  if (/^(?:n|no|false|0)$/i.test(cell)) return false;
  if (/^half/i.test(cell)) throw new InputError("The link is half duplex, which Tailbound does not model.");
  throw invalid(["bidirectional"], `must be yes or no, not ${quote(cell)}`);
}

/** Of several speeds or states, a graph's edge takes the worst. A sum that lacks a cable is only the least it can be. */
function attributesAlong(cables: readonly LinkRow[], options: ReadOptions): Attributes {
  const sums = SUMMED.map((key): [string, string | undefined] => {
    const given = cables.flatMap(({ cells }) => cells[key] ?? []);
    if (cables.length === 1 || given.length === 0) return [key, given.at(0)];
    const amounts = given.map((text) => amountOf(key, text, options));
    const sum = `${amounts.reduce((a, b) => a + b)} ${key === "length" ? "km" : "s"}`;
    return [given.length < cables.length ? `partial ${key}` : key, sum];
  });
  return attributesOf([
    ...sums,
    ...cables.flatMap(({ cells, type, remarks }) => [
      ...AS_WRITTEN.map((key) => [key, cells[key]] as const),
      ["type", type] as const,
      ...remarks.map((remark) => ["note", remark] as const),
    ]),
  ]);
}

/** In km or in seconds. */
function amountOf(key: LinkKey, text: string, { lengthUnit, delayUnit }: ReadOptions): number {
  const unit = splitNumber(text)?.unit;
  if (key !== "length") return parseDuration(unit === "" ? `${text}${delayUnit ?? ""}` : text, [key]);
  const km = parseFloat(text) * (kmPerUnit(unit || (lengthUnit ?? "")) ?? NaN);
  if (!(km >= 0)) throw invalid([key], `must be a length such as "3 m", not ${quote(text)}`);
  return km;
}
