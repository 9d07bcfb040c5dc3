import { InputError, quote } from "../../network/input-error.js";
import { dataSizeUnit, durationUnit, rateUnit } from "../../network/quantities/units.js";
import { type Heading, headingKeys, readHeading } from "../csv/heading.js";
import type { Row } from "../csv/table.js";
import type { Warn } from "../network-file.js";
import { listed, looseKey } from "../wording.js";

const ALIASES = {
  name: ["flow", "flow name"],
  path: ["route", "links"],
  from: ["source", "src", "origin", "from node"],
  to: ["destination", "dst", "dest", "to node"],
  avoidLinks: ["avoid"],
  maxPaths: [],
  traffic: ["model", "type", "traffic model", "traffic type"],
  rate: ["mean rate"],
  burst: ["burst size"],
  peak: ["peak rate"],
  interval: ["period"],
  packets: [],
  meanOn: [],
  meanOff: [],
  sources: ["count"],
  packetSize: ["packet"],
  trafficClass: ["class"],
  correlationGroup: [],
  maxDelay: ["delay", "deadline"],
  violationProbability: ["probability", "epsilon"],
  guarantee: [],
  horizon: [],
  maxMeanDelay: [],
  slaTarget: ["sla"],
};
export type ColumnKey = keyof typeof ALIASES;

export interface Column extends Heading<ColumnKey> {
  readonly index: number;
}

const noUnit = (): null => null;

/** The columns that hold a number, each with the reader of its units. */
export const NUMERIC_COLUMNS: Partial<Record<ColumnKey, (unit: string) => unknown>> = {
  rate: rateUnit,
  peak: rateUnit,
  burst: dataSizeUnit,
  packetSize: dataSizeUnit,
  interval: durationUnit,
  meanOn: durationUnit,
  meanOff: durationUnit,
  maxDelay: durationUnit,
  horizon: durationUnit,
  maxMeanDelay: durationUnit,
  violationProbability: (unit) => unit === "%",
  packets: noUnit,
  sources: noUnit,
  trafficClass: noUnit,
  maxPaths: noUnit,
};

const KEYS = headingKeys(ALIASES);

function headingOf(cell: string): Heading<ColumnKey> | null {
  return readHeading(cell, KEYS, (key, unit) => Boolean(NUMERIC_COLUMNS[key]?.(unit)));
}

export function isFlowHeader(cells: readonly string[]): boolean {
  const keys = new Set(cells.flatMap((cell) => headingOf(cell)?.key ?? []));
  return keys.has("name") && keys.size >= 3;
}

export function readColumns(header: Row, warn: Warn): Column[] {
  const columns: Column[] = [];
  const ignored: string[] = [];
  for (const [index, cell] of header.cells.entries()) {
    const heading = headingOf(cell);
    if (!heading) {
      refuseMisspelling(cell);
      if (cell !== "") ignored.push(cell);
      continue;
    }
    const twin = columns.find(({ key }) => key === heading.key);
    if (twin) {
      throw new InputError(
        `The columns ${quote(header.cells[twin.index])} and ${quote(cell)} both give \`${twin.key}\`.`,
      );
    }
    columns.push({ index, key: heading.key, unit: settleUnit(heading, cell) });
  }
  if (ignored.length > 0) warn(`Ignored columns that are no field of a flow: ${listed(ignored)}.`);
  return columns;
}

/** The letter case of a heading is often changed, so it cannot be what tells bits from bytes. */
function settleUnit({ key, unit }: Heading<ColumnKey>, cell: string): string {
  if (NUMERIC_COLUMNS[key] === dataSizeUnit && /^[kmgt]?b$/.test(unit) && cell === cell.toLowerCase()) {
    throw new InputError(`The heading ${quote(cell)} could mean bits or bytes: spell out "bits" or "bytes".`);
  }
  return /^[KMGT]?BPS$/.test(unit) ? unit.toLowerCase() : unit;
}

/** Ignoring a misspelt "sources" would understate the load. */
function refuseMisspelling(cell: string): void {
  const word = looseKey(cell.replace(/[([].*/, ""));
  const meant = Object.keys(ALIASES).find((key) => key.length >= 7 && differByOneSlip(word, looseKey(key)));
  if (meant) throw new InputError(`The column ${quote(cell)} is unknown. Did you mean \`${meant}\`?`);
}

/** One letter added, dropped or changed, or two swapped. */
function differByOneSlip(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  const withOneDropped = (word: string): string[] => [
    word,
    ...Array.from(word, (_, i) => word.slice(0, i) + word.slice(i + 1)),
  ];
  return withOneDropped(a).some((word) => withOneDropped(b).includes(word));
}
