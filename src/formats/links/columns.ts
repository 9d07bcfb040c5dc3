import type { ColumnRules } from "../csv/columns.js";
import { kmPerUnit } from "../graph/figures.js";
import { limitIn } from "../link-limits.js";
import { DELAY, ENDS, mentions, RATE, type Term, Vocabulary } from "../names.js";

/** "Device A", "a_device" and "device1", for each noun and each mark of one end. */
function ofEnd(marks: readonly string[], nouns: readonly string[]): string[] {
  return marks.flatMap((mark) => nouns.flatMap((noun) => [`${noun} ${mark}`, `${mark} ${noun}`]));
}

const [A, B] = [
  ["a", "1"],
  ["b", "z", "2"],
];
const DEVICES = ["device", "node", "side", "end", "endpoint", "switch", "router", "host"];
const PORTS = ["termination", "port", "interface"];
const LENGTHS = ["length", "distance", "dist"];

/** `from` and `to` make a row one direction, and the devices make it a cable. NetBox's importer says `side_a_…`. */
const TERMS = {
  name: { names: ["link"] },
  from: { names: [...ENDS.from, ...ofEnd(["from", "source", "src"], DEVICES)] },
  to: { names: [...ENDS.to, ...ofEnd(["to", "destination", "dst", "target"], DEVICES)] },
  deviceA: { names: [...ofEnd(A, DEVICES), "a", "side a device", "termination a device", "local device"] },
  deviceB: { names: [...ofEnd(B, DEVICES), "b", "side b device", "termination b device", "remote device"] },
  siteA: { names: ofEnd(A, ["site"]) },
  siteB: { names: ofEnd(B, ["site"]) },
  portA: { names: [...ofEnd([...A, "local"], PORTS), "side a name", "termination a name", "termination a id"] },
  portB: { names: [...ofEnd([...B, "remote"], PORTS), "side b name", "termination b name", "termination b id"] },
  portTypeA: { names: ["side a type", "termination a type"] },
  portTypeB: { names: ["side b type", "termination b type"] },
  bidirectional: {
    names: ["both ways", "duplex", "full duplex", "two way"],
    hints: ["direction", "directed", "duplex", "one way"],
  },
  propagation: { names: ["propagation delay", "prop delay"], isUnit: DELAY.isUnit },
  delay: { ...DELAY, names: ["one way delay"], hints: [...DELAY.hints, "jitter"] },
  latency: { names: ["one way latency"], isUnit: DELAY.isUnit },
  rate: RATE,
  length: { names: LENGTHS, hints: LENGTHS, isUnit: (unit: string): boolean => kmPerUnit(unit) !== null },
  lengthUnit: {},
  status: { names: ["state"] },
  enabled: { names: ["up", "active", "in service", "operational", "live"] },
  down: { names: ["disabled"] },
  label: {},
  type: {},
} satisfies Record<string, Term>;

export type LinkKey = keyof typeof TERMS;

/** The first of these pairs that a table has names its nodes. */
export const END_COLUMNS = [
  ["from", "to"],
  ["deviceA", "deviceB"],
  ["siteA", "siteB"],
] as const;

const vocabulary = new Vocabulary<LinkKey>(TERMS, ["link", "cable", "edge", "fibre", "fiber"]);

export const LINK_COLUMNS: ColumnRules<LinkKey> = {
  noun: "link",
  vocabulary,
  objection(heading, cells) {
    if (mentions(heading, ["burst", "violation", "sources", "interval", "peak"])) {
      return "belongs in a table of flows, which `tailbound admit` reads.";
    }
    const isEquipment = mentions(heading, [
      "scheduler",
      "buffer",
      "overhead",
      "regulator",
      "weights",
      "classes",
      "queue",
    ]);
    if (isEquipment) return "describes a port. Give that with --profile, or in Tailbound's YAML.";
    return [...new Set(cells)].map((cell) => limitIn(heading, cell)).find((cause) => cause !== null) ?? null;
  },
};

export function isLinkHeader(cells: readonly string[]): boolean {
  const keys = new Set(cells.map((cell) => vocabulary.read(cell)?.key));
  return [...END_COLUMNS, ["portA", "portB"] as const].some(([one, other]) => keys.has(one) && keys.has(other));
}
