import type { NodeInput } from "../../network/inputs.js";
import { refuseEquipmentAttribute } from "../unmodelled.js";
import { looseKey } from "../wording.js";

/** By `looseKey` of the attribute's name. No value is empty. */
export type Attributes = ReadonlyMap<string, string>;

export interface GraphNode {
  readonly id: string | undefined;
  readonly attributes: Attributes;
}

export interface GraphEdge {
  readonly source: string | undefined;
  readonly target: string | undefined;
  readonly directed: boolean;
  readonly attributes: Attributes;
}

/** What the graph formats have in common, as the file has it. */
export interface Graph {
  readonly name: string | undefined;
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  readonly demandCount: number;
}

/** Keeps text and numbers. Of two entries with one name, the later wins. A port's equipment is refused. */
export function attributesOf(entries: Iterable<readonly [string | undefined, unknown]>): Attributes {
  const attributes = new Map<string, string>();
  for (const [name, value] of entries) {
    if (name !== undefined) refuseEquipmentAttribute(name, value);
    const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
    if (name !== undefined && text !== "") attributes.set(looseKey(name), text);
  }
  return attributes;
}

export function firstOf(attributes: Attributes, names: readonly string[]): string | undefined {
  return names.map((name) => attributes.get(name)).find((value) => value !== undefined);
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
}
