import { InputError, invalid, quote } from "../../network/input-error.js";
import { splitNumber } from "../../network/quantities/decimal.js";
import { parseDataSize, parseDuration } from "../../network/quantities/parse.js";
import type { ReadOptions } from "../network-file.js";
import type { Notes } from "../notes.js";
import { attribute, children, type XmlElement } from "../parse-xml.js";
import { at } from "../refusals.js";
import { parseFileRate } from "../tc-units.js";
import { refuseUnmodelled } from "../unmodelled.js";
import { looseKey } from "../wording.js";

/** A port takes these from its link, else from the node that sends, else from the network. */
const OF_PORT = [
  ...["transmission-capacity", "service-rate", "service-latency", "tech-latency", "prop-delay"],
  ...["service-policy", "switching-technique", "technology"],
];
/** These say how to draw the network, or how xTFA is to work. */
const WITHOUT_EFFECT = ["x", "y", "description", "comment", "input-shaping", "ceil-bursts", "plot-delay-computation"];
const PACKET_SIZES = ["maximum-packet-size", "minimum-packet-size"];

/** All that each element may hold. Anything else could change a bound, and is refused. */
const ELEMENTS = {
  elements: {
    attributes: ["schemaLocation", "noNamespaceSchemaLocation"],
    tags: ["network", "station", "switch", "link", "flow"],
  },
  network: { attributes: [...OF_PORT, ...PACKET_SIZES, "overhead", "x-type", "shortest-path-policy"], tags: [] },
  station: { attributes: OF_PORT, tags: [] },
  switch: { attributes: OF_PORT, tags: [] },
  link: { attributes: [...OF_PORT, "from", "to", "fromPort", "toPort"], tags: [] },
  flow: {
    attributes: [
      ...["source", "deadline", "priority", "max-payload", "min-payload", "overhead", ...PACKET_SIZES],
      ...["period", "jitter", "max-simultaneous-packets", "arrival-curve", "lb-rate", "lb-burst"],
    ],
    tags: ["target"],
  },
  target: { attributes: ["mode"], tags: ["path"] },
  path: { attributes: ["node"], tags: [] },
};
type Tag = keyof typeof ELEMENTS;

/** Each tag's attributes, by their `looseKey`. */
const SPELLINGS = new Map(
  Object.entries(ELEMENTS).map(([tag, { attributes }]) => [
    tag,
    new Map(["name", ...WITHOUT_EFFECT, ...attributes].map((name) => [looseKey(name), name])),
  ]),
);

/** Without a unit, these are bytes and milliseconds to xTFA, but bits and seconds to Saihu. */
const DISPUTED = ["service-latency", "lb-burst", ...PACKET_SIZES];

export interface Context {
  readonly options: ReadOptions;
  readonly notes: Notes;
}

/** An element whose attributes and children are all known. */
export class Element {
  /** Such as `The link "L1"`. */
  readonly place: string;
  private readonly attributes = new Map<string, string>();

  constructor(
    readonly tag: Tag,
    private readonly xml: XmlElement,
    private readonly context: Context,
    unnamedPlace = "The file",
  ) {
    const name = attribute(xml, "name");
    this.place = name === undefined || tag === "target" ? unnamedPlace : `The ${tag} ${quote(name)}`;
    at(this.place, () => Object.keys(xml).forEach((key) => this.take(key)));
  }

  all(tag: Tag): Element[] {
    return children(this.xml, tag).map((child, index) => {
      const place = this.tag === "elements" ? `The ${tag} number ${index + 1}` : this.place;
      return new Element(tag, child, this.context, place);
    });
  }

  text(name: string): string | undefined {
    return this.attributes.get(name);
  }

  needed(name: string): string {
    return this.text(name) ?? this.refuse(name, "is missing");
  }

  /** One of some words, in any letter case. */
  word<Word extends string>(name: string, words: readonly Word[]): Word | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : this.oneOf(name, text, words);
  }

  /** Words joined as in `FIFO+IS+PK`. */
  flags<Word extends string>(name: string, words: readonly Word[]): Word[] | undefined {
    return this.text(name)
      ?.split(/[+:/]/)
      .filter((flag) => flag.trim() !== "")
      .map((flag) => this.oneOf(name, flag.trim(), words));
  }

  rateBps(name: string): number | undefined {
    return this.quantity(name, parseFileRate, this.context.options.rateUnit, "bps");
  }

  seconds(name: string): number | undefined {
    return this.quantity(name, parseDuration, this.context.options.timeUnit, name === "tech-latency" ? "us" : "ms");
  }

  bits(name: string): number | undefined {
    return this.quantity(name, parseDataSize, this.context.options.sizeUnit, "bytes");
  }

  refuse(name: string, predicate: string): never {
    throw new InputError(`${this.place}: ${invalid([name], predicate).message}`);
  }

  private take(key: string): void {
    if (key === "#text" || key.startsWith("?")) return;
    if (!key.startsWith("@")) {
      if ((ELEMENTS[this.tag].tags as string[]).includes(key)) return;
      refuseUnknown("element", key);
    }
    const name = SPELLINGS.get(this.tag)?.get(looseKey(key)) ?? refuseUnknown("attribute", key.slice(1));
    if (this.attributes.has(name)) throw invalid([name], "is given twice");
    const value = attribute(this.xml, key.slice(1));
    if (value !== undefined) this.attributes.set(name, value);
  }

  private oneOf<Word extends string>(name: string, text: string, words: readonly Word[]): Word {
    const word = words.find((known) => looseKey(known) === looseKey(text));
    if (word) return word;
    refuseUnmodelled(`${this.place}: \`${name}\``, text);
    return this.refuse(name, `has ${quote(text)}, which Tailbound does not read. It reads ${words.join(", ")}`);
  }

  private quantity(
    name: string,
    parse: typeof parseFileRate,
    givenUnit: string | undefined,
    usualUnit: string,
  ): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const isBare = splitNumber(text)?.unit === "";
    const value = at(this.place, () => parse(isBare ? `${text} ${givenUnit ?? usualUnit}` : text, [name]));
    if (!isBare || givenUnit !== undefined || value === 0) return value;
    if (DISPUTED.includes(name)) {
      const [saihuUnit, option] = usualUnit === "ms" ? ["seconds", "--time-unit"] : ["bits", "--size-unit"];
      this.refuse(
        name,
        `is ${quote(text)}, which xTFA reads as ${usualUnit} and Saihu as ${saihuUnit}: write its unit, or give ${option}`,
      );
    }
    this.context.notes.add(`Read bare numbers as ${usualUnit} in`, name);
    return value;
  }
}

function refuseUnknown(kind: "element" | "attribute", name: string): never {
  refuseUnmodelled(`The ${kind}`, name);
  throw new InputError(
    `The ${kind} ${quote(name)} is not read, and could change the bounds. If it does not, remove it.`,
  );
}
