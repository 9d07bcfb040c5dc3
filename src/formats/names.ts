import { InputError, quote } from "../network/input-error.js";
import { dataSizeUnit, durationUnit, rateUnit } from "../network/quantities/units.js";
import { looseKey } from "./wording.js";

// The rules by which every reader tells what a heading, a key or an attribute's name means.

/** One thing that a file may state. */
export interface Term {
  /** What it is read under besides its key, in any letter case and with any punctuation. */
  readonly names?: readonly string[];
  /** A name that holds one of these words, or misspells one, resembles the term and must not be passed over. */
  readonly hints?: readonly string[];
  /** Whether this is one of its units. Absent if it has none. */
  readonly isUnit?: (unit: string) => boolean;
}

export interface Reading<Key extends string> {
  readonly key: Key;
  /** Empty if the name gives none. Whatever stands in brackets is taken for one, and is the caller's to refuse. */
  readonly unit: string;
}

const LONGEST_NAME = 80;
const LONGEST_TEXT = 2000;
const SHORTEST_MISSPELT = 5;

export const isDurationUnit = (unit: string): boolean => durationUnit(unit) !== null;
export const isSizeUnit = (unit: string): boolean => dataSizeUnit(unit) !== null;
export const isRateUnit = (unit: string): boolean => rateUnit(withPerSecond(unit)) !== null;

export const DELAY = {
  names: ["delay", "latency", "propagation", "propagation delay", "prop delay", "one way delay", "one way latency"],
  hints: ["delay", "latency", "latencies", "propagation", "rtt", "owd", "round trip", "ping", "lag", "latenz"],
  // In "delay_min", min is the least and not minutes.
  isUnit: (unit: string): boolean => isDurationUnit(unit) && !/^(?:min|h|d)/i.test(unit),
} satisfies Term;

export const RATE = {
  names: ["rate", "bandwidth", "bw", "capacity", "speed", "bit rate", "data rate", "throughput"],
  hints: ["rate", "bandwidth", "bw", "capacity", "speed", "bitrate", "throughput", "bps", "kbps", "mbps", "gbps"],
  isUnit: isRateUnit,
} satisfies Term;

export const SIZE = {
  names: ["size", "length", "len", "packet size", "packet length", "pkt size", "pkt len", "frame size", "frame length"],
  hints: ["size", "length", "len", "bytes", "bits", "octets", "mtu", "payload"],
  isUnit: isSizeUnit,
} satisfies Term;

export const TIME = {
  names: ["time", "timestamp", "ts", "t", "datetime", "arrival", "arrival time"],
  hints: ["time", "timestamp", "epoch", "date", "arrival"],
  isUnit: isDurationUnit,
} satisfies Term;

/** The two nodes of a flow or a link. */
export const ENDS = {
  from: ["source", "src", "origin", "from node", "source node", "src node"],
  to: ["destination", "dst", "dest", "target", "to node", "destination node", "dst node", "target node"],
};

/** Words for traffic that a link carries already. */
export const LOADS =
  "load loaded used usage util utilization utilisation occupancy occupied reserved reservation allocated booked background".split(
    " ",
  );

/** Words for what holds a link below its speed. */
export const LIMITS =
  "police policer policed policing shape shaper shaped shaping throttle throttled limit limited ratelimit cap capped ceil cir pir commit committed qos contention oversubscription oversubscribed".split(
    " ",
  );

/** Words for one direction of a link. */
export const DIRECTIONS = "up down uplink downlink upstream downstream upload download ingress egress".split(" ");

/** Words in their own right, which only look like a field's name or a slip of it. */
const OTHER_WORDS =
  /^(?:account(?:ing)?|discount|count(?:ry|y)|routers?|spend|mode[m]?|source|resources?|notes?|link|user|classification)$/;

/** The things that one kind of file may state, and the names that they go by. */
export class Vocabulary<Key extends string> {
  private readonly keys = new Map<string, Key>();

  /** `fillers` are words that add nothing to a name, as "link" in `LinkDelay`. */
  constructor(
    private readonly terms: Readonly<Record<Key, Term>>,
    private readonly fillers: readonly string[] = [],
  ) {
    for (const key of Object.keys(terms) as Key[]) {
      for (const name of [key, ...(terms[key].names ?? [])]) this.keys.set(looseKey(name), key);
    }
  }

  /** Reads "Rate (Mbps)", "max_delay_ms", "LinkDelayUs" or "burst in kB". Null unless the meaning is certain. */
  read(text: string): Reading<Key> | null {
    const name = text.normalize("NFKC").trim();
    if (name.length > LONGEST_NAME) return null;
    const bracketed = /^([^([]+)[([]\s*(?:in )?([^)\]]*)[)\]]$/i.exec(name);
    if (bracketed) {
      const key = this.keyOf(bracketed[1]);
      return key === undefined ? null : { key, unit: plainUnit(bracketed[2]) };
    }
    for (let cut = name.length; cut > 0; cut--) {
      const [stem, rest] = [name.slice(0, cut), name.slice(cut)];
      const key = this.keyOf(stem);
      // The s of "delays" is no unit.
      if (key === undefined || stem.endsWith("%") || /^(?:\p{Ll}{2}|\p{Lu}{2})$/u.test(name.slice(cut - 1))) continue;
      const unit = plainUnit(rest.replace(/^(?:in[ _-]|In(?=\p{Lu})|IN[ _-])/u, ""));
      if (rest === "" || this.terms[key].isUnit?.(unit)) return { key, unit };
    }
    return null;
  }

  /** For a name that `read` does not know: the term that it misspells or hints at, if any. */
  resembled(text: string): Key | null {
    const name = text.slice(0, LONGEST_NAME);
    const words = wordsOf(name);
    const stems = words.map((_, index) => words.slice(0, index + 1).join("")).reverse();
    const isWhole = (index: number): boolean => index === 0 || stems[index] === looseKey(name.replace(/[([].*/, ""));
    for (const stem of stems.filter((_, index) => isWhole(index) || (index === 1 && isAnyUnit(words.at(-1) ?? "")))) {
      for (const [known, key] of this.keys) if (stem === known || isMisspelling(stem, known)) return key;
    }
    return (Object.keys(this.terms) as Key[]).find((key) => mentions(name, this.terms[key].hints ?? [])) ?? null;
  }

  private keyOf(stem: string): Key | undefined {
    const meaningful = (): string[] => wordsOf(stem).filter((word) => !this.fillers.includes(word));
    const loose = looseKey(stem);
    const glued = this.fillers.find((filler) => loose.startsWith(filler)) ?? "";
    return this.keys.get(loose) ?? this.keys.get(meaningful().join("")) ?? this.keys.get(loose.slice(glued.length));
  }
}

/** In lower case: `ifHCOutOctets` is if, hc, out, octets, and "max-delay_ms" is max, delay, ms. */
export function wordsOf(name: string): string[] {
  const words = name.normalize("NFKC").match(/\p{Lu}+s?(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+|\d+/gu) ?? [];
  return words.map((word) => word.toLowerCase());
}

/** Whether the name holds one of the phrases: as words, in the plural, misspelt, or, if it is long, within a word. */
export function mentions(name: string, phrases: readonly string[]): boolean {
  const words = wordsOf(name.slice(0, LONGEST_NAME));
  const runs = words.flatMap((word, index) => [word, word + (words[index + 1] ?? "")]);
  return phrases.map(looseKey).some((phrase) => {
    const isLong = phrase.length >= SHORTEST_MISSPELT;
    const holds = (word: string): boolean => word.startsWith(phrase) || word.endsWith(phrase);
    if (isLong && words.some((word) => holds(word) && !OTHER_WORDS.test(word))) return true;
    return runs.some((run) => run === phrase || run === `${phrase}s` || isMisspelling(run, phrase));
  });
}

/** Whether a name says that what stands under it is for people alone. */
export function isRemark(name: string): boolean {
  return wordsOf(name).some((word) => /^(?:note|comment|remark|description)s?$/.test(word));
}

/** Whether one of the name's words is among these, exactly. */
export function hasWord(name: string, words: readonly string[]): boolean {
  return wordsOf(name.slice(0, LONGEST_TEXT)).some((word) => words.includes(word));
}

/** Whether `--ignore` names it, or an attribute that it is nested in. */
export function isIgnored(name: string, ignored: readonly string[] = []): boolean {
  return ignored.some((one) =>
    name.split(".").some((_, last, parts) => looseKey(parts.slice(0, last + 1).join("")) === looseKey(one)),
  );
}

/** The units that follow numbers in free text. The M of "shaped to 20M" is given as Mbps. */
export function unitsInText(text: string): string[] {
  const found = text
    .slice(0, LONGEST_TEXT)
    .normalize("NFKC")
    .matchAll(/(?<![\p{L}\d])\d[\d.,]{0,20} ?(\p{L}+(?:\/s)?)(?![\p{L}\d])/gu);
  return [...found].map(([, unit]) => unit.replace(/^([kKMG])$|^([MG])(?:b?E|eg|ig|b)$/, "$1$2bps"));
}

/** The unit that a name ends with or has in brackets, whatever the rest of it says. Empty if there is none. */
export function unitIn(text: string, isUnit: (unit: string) => boolean): string {
  const name = text.normalize("NFKC").trim().slice(-LONGEST_NAME);
  const starts = [...name.matchAll(/(?<![\p{L}/])\p{L}|(?<=\p{Ll})\p{Lu}/gu)].map(({ index }) => index);
  return starts.map((start) => plainUnit(name.slice(start).replace(/[)\]]$/, ""))).find(isUnit) ?? "";
}

/**
 * The unit of a name, as the parsers of quantities take it. The letter case of a name is often changed, so it cannot be
 * what tells bits from bytes: a rate is in bits, and a size in "kb" is refused.
 */
export function settleUnit(unit: string, name: string, kind: "rate" | "dataSize" | "duration"): string {
  if (kind === "rate" && /^(?:[KMGT]?BPS|[kmgt]?bps)$/.test(unit)) return `${unit.slice(0, -3)}bit/s`;
  if (kind === "rate") return withPerSecond(unit);
  if (kind === "dataSize" && /^[kmgt]?b$/.test(unit) && name === name.toLowerCase()) {
    throw new InputError(`The heading ${quote(name)} could mean bits or bytes: spell out "bits" or "bytes".`);
  }
  return unit;
}

/** As Linux tc does, people write a rate as "10mbit". */
export function withPerSecond(unit: string): string {
  return /^(?:[kmgt]i?)?bits?$/i.test(unit) ? `${unit}/s` : unit;
}

/** "mbit_s" and "bytes per second" with a slash. */
function plainUnit(unit: string): string {
  return unit.trim().replace(/(?<=\p{L})(?:[ _-]?per[ _-]?|[ _-]|\s?\/\s?)(?:s|sec|second)$/iu, "/s");
}

export function isAnyUnit(unit: string): boolean {
  return isDurationUnit(unit) || isSizeUnit(unit) || isRateUnit(unit);
}

/** One letter added, dropped or changed, or two swapped. The first letter is seldom the wrong one: "relay" is a word. */
function isMisspelling(word: string, known: string): boolean {
  if (known.length < SHORTEST_MISSPELT || Math.abs(word.length - known.length) > 1) return false;
  if ((known.length < 7 && word[0] !== known[0]) || OTHER_WORDS.test(word)) return false;
  const withOneDropped = (text: string): string[] => [
    text,
    ...Array.from(text, (_, i) => text.slice(0, i) + text.slice(i + 1)),
  ];
  const variants = new Set(withOneDropped(known));
  return withOneDropped(word).some((variant) => variants.has(variant));
}
