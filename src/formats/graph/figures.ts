import { DELAY, LOADS, mentions, RATE, settleUnit, type Term, unitIn, Vocabulary, wordsOf } from "../names.js";
import { readNumber } from "../shape.js";
import { looseKey } from "../wording.js";
import type { Attribute, Attributes } from "./graph.js";

// Which of a graph's attributes state a speed, a delay or a length, and in what unit.

/** "wait" is time spent in a port, which comes on top of the wire's. */
export type FigureKind = "rate" | "delay" | "wait" | "length";

interface Meaning {
  readonly kind: FigureKind;
  /** False if the name only resembles the kind: `rtt`, `avg_latency`, `available_bw`. */
  readonly isCertain: boolean;
  /** From its name or a sibling attribute. Empty if neither gives one. */
  readonly unit: string;
}

export interface Figure extends Attribute, Meaning {}

export type FigureReader = (attributes: Attributes) => Figure[];

const KM_PER_UNIT: readonly (readonly [RegExp, number])[] = [
  [/^(?:kms?|kilomet(?:er|re)s?)$/i, 1],
  [/^(?:m|met(?:er|re)s?)$/i, 0.001],
  [/^(?:cm|centimet(?:er|re)s?)$/i, 0.00001],
  [/^(?:in|inch(?:es)?)$/i, 0.0000254],
  [/^(?:mi|miles?)$/i, 1.609344],
  [/^(?:ft|foot|feet)$/i, 0.0003048],
];

export function kmPerUnit(unit: string): number | null {
  return KM_PER_UNIT.find(([spelling]) => spelling.test(unit))?.[1] ?? null;
}

const LENGTH_WORDS = ["length", "len", "distance", "dist"];
const TERMS = {
  delay: DELAY,
  rate: RATE,
  length: { names: LENGTH_WORDS, hints: LENGTH_WORDS, isUnit: (unit: string): boolean => kmPerUnit(unit) !== null },
} satisfies Record<string, Term>;
const KINDS = ["delay", "rate", "length"] as const;
const FILLERS = ["link", "edge", "line", "port", "interface", "if", "cable", "fibre", "fiber", "value", "max"];
const VOCABULARY = new Vocabulary(TERMS, FILLERS);

const WAITS = ["processing", "proc", "queue", "queuing", "queueing", "switching", "forwarding", "variation"];
/** Beside these, a word such as "rate" or "length" is about something else than the link's own. */
const OTHER_MATTERS = {
  delay: ["id"],
  rate: [...LOADS, ..."id loss error drop ber traffic demand cost price".split(" ")],
  length: ["id", "queue", "packet", "frame", "prefix", "mask", "label", "wave", "wavelength"],
};

/** Remembers what each name means, since a file repeats a few names on every link. */
export function figureReader(): FigureReader {
  const meanings = new Map<string, Meaning | null>();
  return (attributes) => {
    const units = new Map(attributes.filter(isUnitAttribute).map(({ name, value }) => [subjectOf(name), value]));
    return attributes.flatMap((attribute) => {
      const { name } = attribute;
      if (!meanings.has(name)) meanings.set(name, isUnitAttribute(attribute) ? null : meaningOf(name));
      const meaning = meanings.get(name);
      if (!meaning) return [];
      // TopoHub's `dist` is in km.
      const unit = meaning.unit || siblingUnit(name, meaning, units) || (attribute.key === "dist" ? "km" : "");
      return [{ ...attribute, ...meaning, unit }];
    });
  };
}

/** The figure with a unit: its own, else `given`. Null for a number that has neither. */
export function quantityOf({ value, unit, name, kind }: Figure, given: string | undefined): string | null {
  if (readNumber(value) === null && !/^[\d.,]+$/.test(value)) return value;
  if (unit === "") return given === undefined ? null : `${value} ${given}`;
  // The Topology Zoo writes only the prefix.
  return `${value} ${kind === "rate" ? settleUnit(unit.replace(/^[kmgt]$/i, "$&bit"), name, "rate") : unit}`;
}

function meaningOf(name: string): Meaning | null {
  if (looseKey(name) === "linkspeedraw") return { kind: "rate", isCertain: true, unit: "bps" };
  const known = VOCABULARY.read(name);
  if (known && (known.unit === "" || TERMS[known.key].isUnit(known.unit) || /^[kmgt]$/i.test(known.unit))) {
    return { kind: known.key, isCertain: true, unit: known.unit };
  }
  const isJitter = mentions(name, ["jitter", "pdv"]);
  const kind = isJitter ? "delay" : (VOCABULARY.resembled(name) ?? kindOfUnitIn(name));
  const words = wordsOf(name);
  if (kind === undefined || words.some((word) => OTHER_MATTERS[kind].includes(word))) return null;
  // A LAG is a bundle of ports.
  if (words[0] === "lag" && unitIn(name, DELAY.isUnit) === "") return null;
  const isWait = kind === "delay" && (isJitter || words.some((word) => WAITS.includes(word)));
  return { kind: isWait ? "wait" : kind, isCertain: false, unit: known?.unit ?? unitIn(name, TERMS[kind].isUnit) };
}

/** As in `transit_ms` or `km`. One letter is too little to go by. */
function kindOfUnitIn(name: string): keyof typeof TERMS | undefined {
  return KINDS.find((kind) => /^(?:[mnuμ]s|km|miles|.*(?:ps|\/s))$/i.test(unitIn(name, TERMS[kind].isUnit)));
}

function isUnitAttribute({ key }: Attribute): boolean {
  return /units?$/.test(key);
}

/** `LinkSpeedUnits`, `speed.value` and `LinkSpeed` are all about "speed". */
function subjectOf(name: string): string {
  return looseKey(name).replace(/^link|(?:units?|value)$/g, "");
}

function siblingUnit(name: string, { kind }: Meaning, units: ReadonlyMap<string, string>): string {
  const { isUnit } = TERMS[kind === "wait" ? "delay" : kind];
  const shared = ["", "time", kind].map((subject) => units.get(subject) ?? "").find(isUnit);
  return units.get(subjectOf(name)) ?? shared ?? "";
}
