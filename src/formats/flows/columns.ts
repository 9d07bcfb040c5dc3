import type { Field, ScalarDeclaration } from "../../network/declaration.js";
import { FLOW_INPUT } from "../../network/flow.js";
import { InputError, quote } from "../../network/input-error.js";
import { SLA_INPUT } from "../../network/sla.js";
import { FLAT_TRAFFIC_KINDS, TRAFFIC_MODELS } from "../../network/traffic.js";
import { type Column, readColumns } from "../csv/columns.js";
import type { Table } from "../csv/table.js";
import {
  DELAY,
  ENDS,
  isDurationUnit,
  isRateUnit,
  isSizeUnit,
  mentions,
  RATE,
  settleUnit,
  SIZE,
  type Term,
  Vocabulary,
} from "../names.js";
import type { IgnoreOptions, Warn } from "../network-file.js";
import { looseKey } from "../wording.js";

/** Each field of a flow, of its SLA or of a flat traffic model that fits in a cell is a column. */
const FIELDS = [FLOW_INPUT, SLA_INPUT, ...FLAT_TRAFFIC_KINDS.map((kind) => TRAFFIC_MODELS[kind].input)]
  .flatMap(({ fields }) => Object.entries(fields))
  .filter(([, field]) => fitsInCell(field));

const SCALAR_OF = new Map(FIELDS.map(([key, { holds }]) => [key, holds.kind === "scalar" ? holds.scalar : "text"]));

const UNITS: Partial<Record<ScalarDeclaration["scalar"], (unit: string) => boolean>> = {
  number: (unit) => unit === "%",
  integer: () => false,
  rate: isRateUnit,
  duration: isDurationUnit,
  dataSize: isSizeUnit,
};

/** Each word of the first list before each of the second. */
const joined = (firsts: string[], seconds: string[]): string[] =>
  firsts.flatMap((a) => seconds.map((b) => `${a} ${b}`));

const MOST = ["", "max", "maximum"];
const DELAYS = joined(["", "e2e", "end to end", "one way"], ["delay", "latency"]);
const RATES = ["rate", "bandwidth", "bw", "bit rate", "data rate", "throughput"];
const PACKET_SIZES = joined(["packet", "pkt", "frame"], ["size", "length", "len"]);

/** A heading with the hints of two fields is said to resemble the earlier. */
const TERMS: Readonly<Record<string, Term>> = {
  name: { names: ["flow", "stream"] },
  path: { names: ["route", "links", "node path"], hints: ["path", "via", "hops", "waypoint"] },
  from: { names: ENDS.from },
  to: { names: ENDS.to },
  avoidLinks: { names: ["avoid"], hints: ["avoid", "exclude"] },
  traffic: { names: ["model", "type", "traffic model", "traffic type"] },
  maxJitter: { names: ["maximum jitter", "jitter limit"], hints: ["jitter", "pdv", "delay variation"] },
  maxDelay: {
    names: [...joined(MOST, DELAYS), ...joined(DELAYS, ["max", "budget", "bound", "limit", "requirement"]), "deadline"],
    hints: [...DELAY.hints, "deadline", "response time", "timeout", "pdb"],
    isUnit: DELAY.isUnit,
  },
  violationProbability: {
    names: ["probability", "epsilon"],
    hints: ["probability", "prob", "violation", "loss", "eps"],
  },
  burst: {
    names: [...joined(MOST, ["burst", "burst size"]), "bucket size", "bucket depth"],
    hints: ["burst", "bucket", "cbs"],
  },
  peak: { names: [...joined(["peak"], RATES), "pir"], hints: ["peak", "ceil"] },
  rate: { names: [...joined(["", "mean", "average", "avg"], RATES), "cir"], hints: [...RATE.hints, "pps"] },
  interval: { names: ["period", "cycle time"], hints: ["interval", "period", "cycle", "frequency", "hz", "fps"] },
  minPacketSize: { names: ["min packet", ...joined(["min", "minimum"], PACKET_SIZES)] },
  packetSize: { names: ["packet", "mtu", ...joined(MOST, PACKET_SIZES)], hints: [...SIZE.hints, "mss", "overhead"] },
  packets: { hints: ["packet", "pkt", "frames"] },
  sources: {
    names: ["count", "source count", "number of sources", "num sources"],
    hints: [
      "sources",
      "count",
      "number of",
      "no of",
      "num",
      "quantity",
      "qty",
      "instances",
      "copies",
      "senders",
      "streams",
      "flows",
      "calls",
      "users",
      "sessions",
      "channels",
      "cameras",
      "devices",
      "multiplicity",
    ],
  },
  trafficClass: { names: ["class"] },
  correlationGroup: { hints: ["correlation", "correlated", "synchronised", "synchronized"] },
  guarantee: { hints: ["guarantee"] },
  horizon: { hints: ["horizon"] },
  slaTarget: { names: ["sla"], hints: ["sla", "slo"] },
};

export const FLOW_VOCABULARY = new Vocabulary<string>(
  Object.fromEntries(
    [...Object.keys(TERMS), ...SCALAR_OF.keys()].map((key) => [key, { isUnit: unitsOf(key), ...TERMS[key] }]),
  ),
  ["flow", "stream", "required"],
);

const RELIABILITY = [
  "reliability",
  "availability",
  "percentile",
  "quantile",
  "confidence",
  "success",
  "nines",
  "uptime",
  "on time",
];
const PRIORITY = ["class", "priority", "prio", "pcp", "dscp", "cos", "qos", "queue", "tc"];

const TWO_WAYS = [
  "direction",
  "directional",
  "dir",
  "bidir",
  "duplex",
  "symmetric",
  "both ways",
  "two way",
  "reverse",
  "return",
];
const ONE_WAY =
  /^(?:|no?|na|none|false|0|oneway|uni\w*|simplex|forward|fwd|a(?:to)?[bz]|[tr]x|(?:up|down)(?:stream|link|load)?|(?:in|out|north|south|east|west)(?:bound)?|(?:in|e)gress)$/;

export function holdsCounts({ key }: Column): boolean {
  return SCALAR_OF.get(key) === "integer";
}

function unitsOf(key: string): Term["isUnit"] {
  return UNITS[SCALAR_OF.get(key) ?? "text"];
}

export function holdsNumbers({ key }: Column): boolean {
  return unitsOf(key) !== undefined;
}

/** The lists that these inputs have are of links' names, or of paths. */
export function fitsInCell({ holds }: Field): boolean {
  return holds.kind !== "object";
}

export function isFlowHeader(cells: readonly string[]): boolean {
  const keys = new Set(cells.flatMap((cell) => FLOW_VOCABULARY.read(cell)?.key ?? []));
  return keys.has("name") && keys.size >= 3;
}

export function readFlowColumns(table: Table, options: IgnoreOptions, warn: Warn): Column[] {
  return readColumns(table, { noun: "flow", vocabulary: FLOW_VOCABULARY, objection }, options, warn).map((column) => ({
    ...column,
    unit: unitOf(column),
  }));
}

function objection(heading: string, cells: readonly string[], given: ReadonlySet<string>): string | null {
  const twoWay = cells.find((cell) => goesBack(heading, cell));
  if (twoWay !== undefined) {
    return `says ${quote(twoWay)}, and a flow goes one way, from \`from\` to \`to\`. Give the way back a row of its own.`;
  }
  if (mentions(heading, RELIABILITY) || /^p\d{2}[\d.]*$/i.test(heading)) {
    return "looks like a reliability. Give what it lacks of 100% as `violationProbability`: 1e-5 for 99.999%.";
  }
  if (!given.has("trafficClass") && mentions(heading, PRIORITY)) {
    return "looks like a priority. Give `trafficClass`, in which 0 is served first.";
  }
  return null;
}

function goesBack(heading: string, cell: string): boolean {
  if (mentions(heading, ["unidirectional", "one way", "simplex"])) return /^(?:no?|false|0)$/i.test(cell);
  if (mentions(heading, TWO_WAYS)) return !ONE_WAY.test(looseKey(cell)) || /[<↔⇄⇆←]/.test(cell);
  return /^(?:bidir(?:ectional)?|both(?:ways|directions)|twoway|(?:full)?duplex)$/.test(looseKey(cell));
}

function unitOf({ key, unit, heading }: Column): string {
  const scalar = SCALAR_OF.get(key);
  if (scalar === "duration" && mentions(unit, ["rtt", "round trip", "two way"])) {
    throw new InputError(`The column ${quote(heading)} gives a round trip, but \`${key}\` is for one way.`);
  }
  if (key === "maxDelay" && /^min$/i.test(unit) && !mentions(heading, ["max", "deadline"])) {
    throw new InputError(
      `The heading ${quote(heading)} could mean minutes or a minimum: write "minutes" if it is a unit.`,
    );
  }
  if (unit === "" && mentions(heading, ["mtu"])) return "B";
  return scalar === "rate" || scalar === "dataSize" ? settleUnit(unit, heading, scalar) : unit;
}
