import type { Field, ScalarDeclaration } from "../../network/declaration.js";
import { FLOW_INPUT } from "../../network/flow.js";
import { InputError, quote } from "../../network/input-error.js";
import { dataSizeUnit, durationUnit, rateUnit } from "../../network/quantities/units.js";
import { SLA_INPUT } from "../../network/sla.js";
import { FLAT_TRAFFIC_KINDS, TRAFFIC_MODELS } from "../../network/traffic.js";
import { type Heading, headingKeys, readHeading } from "../csv/heading.js";
import type { Row } from "../csv/table.js";
import type { Warn } from "../network-file.js";
import { refuseUnmodelled } from "../unmodelled.js";
import { listed, looseKey } from "../wording.js";

/** Each field of a flow, of its SLA or of a flat traffic model that fits in a cell is a column. */
const FIELDS = [FLOW_INPUT, SLA_INPUT, ...FLAT_TRAFFIC_KINDS.map((kind) => TRAFFIC_MODELS[kind].input)]
  .flatMap(({ fields }) => Object.entries(fields))
  .filter(([, field]) => fitsInCell(field));

/** One more column names the traffic model. */
const COLUMN_KEYS = ["traffic", ...FIELDS.map(([key]) => key)];

const ALIASES: Readonly<Record<string, readonly string[]>> = {
  name: ["flow", "flow name"],
  path: ["route", "links"],
  from: ["source", "src", "origin", "from node"],
  to: ["destination", "dst", "dest", "to node"],
  avoidLinks: ["avoid"],
  traffic: ["model", "type", "traffic model", "traffic type"],
  rate: ["mean rate"],
  burst: ["burst size"],
  peak: ["peak rate"],
  interval: ["period"],
  sources: ["count"],
  packetSize: ["packet"],
  minPacketSize: ["min packet", "minimum packet size"],
  trafficClass: ["class"],
  maxDelay: ["delay", "deadline"],
  maxJitter: ["maximum jitter", "jitter limit"],
  violationProbability: ["probability", "epsilon"],
  slaTarget: ["sla"],
};

const KEYS = headingKeys(Object.fromEntries(COLUMN_KEYS.map((key) => [key, ALIASES[key] ?? []])));

const UNIT_READERS: Record<ScalarDeclaration["scalar"], ((unit: string) => unknown) | null> = {
  text: null,
  boolean: null,
  number: (unit) => unit === "%",
  integer: () => null,
  rate: rateUnit,
  duration: durationUnit,
  dataSize: dataSizeUnit,
};

/** For a column that holds a number, the reader of its units. */
export const UNIT_READER_OF = Object.fromEntries(
  FIELDS.map(([key, { holds }]) => [key, holds.kind === "scalar" ? UNIT_READERS[holds.scalar] : null]),
);

export interface Column extends Heading<string> {
  readonly index: number;
}

/** The lists that these inputs have are of links' names, or of paths. */
export function fitsInCell({ holds }: Field): boolean {
  return holds.kind !== "object";
}

function headingOf(cell: string): Heading<string> | null {
  return readHeading(cell, KEYS, (key, unit) => Boolean(UNIT_READER_OF[key]?.(unit)));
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
      refuseUnmodelled("The column", cell);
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
function settleUnit({ key, unit }: Heading<string>, cell: string): string {
  if (UNIT_READER_OF[key] === dataSizeUnit && /^[kmgt]?b$/.test(unit) && cell === cell.toLowerCase()) {
    throw new InputError(`The heading ${quote(cell)} could mean bits or bytes: spell out "bits" or "bytes".`);
  }
  return /^[KMGT]?BPS$/.test(unit) ? unit.toLowerCase() : unit;
}

/** Ignoring a misspelt "sources" would understate the load. */
function refuseMisspelling(cell: string): void {
  const word = looseKey(cell.replace(/[([].*/, ""));
  const meant = COLUMN_KEYS.find((key) => key.length >= 7 && differByOneSlip(word, looseKey(key)));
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
