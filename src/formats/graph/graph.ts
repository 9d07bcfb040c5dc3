import { InputError, quote } from "../../network/input-error.js";
import type { NodeInput } from "../../network/inputs.js";
import { refuseEquipmentAttribute } from "../unmodelled.js";
import { looseKey } from "../wording.js";
import type { Figure } from "./figures.js";

export interface Attribute {
  /** As the file spells it. */
  readonly name: string;
  /** The `looseKey` of its name. */
  readonly key: string;
  /** Never empty. */
  readonly value: string;
}

/** In the file's order. Names may repeat. */
export type Attributes = readonly Attribute[];

type Entry = readonly [name: string | undefined, value: unknown];

const DEEPEST_ATTRIBUTE = 8;
const DRAWING_KEY = /^(?:(?:label)?graphics|style|viz|font)$/;

export interface GraphNode {
  readonly id: string | undefined;
  readonly attributes: Attributes;
  /** An x and a y that the format does not declare to be longitude and latitude. */
  readonly position?: readonly string[];
}

export interface GraphEdge {
  /** Of its link from `source` to `target`, where the format names links. No two edges have the same. */
  readonly name?: string;
  readonly source: string | undefined;
  readonly target: string | undefined;
  readonly directed: boolean;
  readonly attributes: Attributes;
}

/** What the graph formats have in common, as the file has it. */
export interface Graph {
  readonly name: string | undefined;
  readonly attributes?: Attributes;
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  /** Whether the format writes a drawing's coordinates just as it writes degrees. */
  readonly mayBeDrawn?: boolean;
  readonly demandCount: number;
}

/** Keeps text, numbers and truth values. A port's equipment is refused. */
export function attributesOf(entries: readonly Entry[]): Attributes {
  return entries.flatMap(([name, item]) => {
    if (name === undefined) return [];
    refuseEquipmentAttribute(name, item);
    const value = ["string", "number", "boolean"].includes(typeof item) ? String(item).trim() : "";
    return value === "" ? [] : [{ name, key: looseKey(name), value }];
  });
}

/** The entries, and those within them under names such as `qos.delay`. The items of a list share its name. */
export function flattened(entries: readonly Entry[], depth = 1): (readonly [string, unknown])[] {
  return entries.flatMap(([name = "", value]) => {
    if (typeof value !== "object" || value === null) return [[name, value] as const];
    if (DRAWING_KEY.test(looseKey(name))) return [];
    if (depth >= DEEPEST_ATTRIBUTE) {
      throw new InputError(`The attribute ${quote(name)} is nested more than ${DEEPEST_ATTRIBUTE} deep.`);
    }
    const isWrapper = /^(?:data|attrs?|attributes|properties|params|opts)$/i.test(name);
    const inner = Object.entries(value).map(([key, item]): Entry => {
      return [Array.isArray(value) ? name : isWrapper ? key : `${name}.${key}`, item];
    });
    return [[name, value] as const, ...flattened(inner, depth + 1)];
  });
}

/** The value of the first of `keys` that is there. Of two attributes with one key, the later wins. */
export function firstOf(attributes: Attributes, keys: readonly string[]): string | undefined {
  return keys.flatMap((wanted) => attributes.filter(({ key }) => key === wanted).slice(-1)).at(0)?.value;
}

/** An edge's free text, which may state a speed or a delay. */
export function labelsOf(attributes: Attributes): Attribute[] {
  return ["linklabel", "label", "linktype"].flatMap((wanted) => attributes.filter(({ key }) => key === wanted));
}

export function isTrue(text: string | undefined): boolean {
  return /^(?:1|true|yes)$/i.test(text ?? "");
}

/** An edge between two different, named nodes. */
export interface Span {
  /** The name of its link from `from` to `to`. */
  readonly name: string;
  /** The name of the link back. Null for a directed edge. */
  readonly reverseName: string | null;
  readonly from: NodeInput;
  readonly to: NodeInput;
  readonly attributes: Attributes;
  readonly figures: readonly Figure[];
  /** The attributes of `from` and of `to`. */
  readonly ends: readonly [Attributes, Attributes];
}
