import { InputError, quote } from "../../network/input-error.js";
import { wordsOf } from "../names.js";
import type { Warn } from "../network-file.js";
import { Notes } from "../notes.js";
import { readNumber } from "../shape.js";
import type { FigureReader } from "./figures.js";
import { type Graph, isTrue, type Span } from "./graph.js";

/** Refuses or reports what could make a link worse than it is read to be. */
export function reportUnread(graph: Graph, spans: readonly Span[], figuresOf: FigureReader, warn: Warn): void {
  const notes = new Notes();
  for (const { name, kind } of figuresOf(graph.attributes ?? [])) {
    if (kind !== "length") notes.add("Speeds and delays are read from links, so passed over the graph's", name);
  }
  for (const { name, kind } of graph.nodes.flatMap(({ attributes }) => figuresOf(attributes))) {
    if (kind === "rate") notes.add("Speeds are read from links, so passed over the nodes'", name);
  }
  for (const span of spans) {
    for (const { name, key, value } of span.attributes) {
      if (key.includes("duplex") && (key.includes("half") ? isTrue(value) : /half|^false$/i.test(value))) {
        throw new InputError(`The link ${quote(span.name)} is half duplex, which Tailbound does not model.`);
      }
      if (/^(?:max)?queue(?:size|length|len|limit)$/.test(key) && readNumber(value) !== 0) {
        throw new InputError(`The attribute ${quote(name)} limits a buffer: remove it, and give --buffer.`);
      }
      if (key.includes("loss") && wordsOf(name).at(-1) !== "db" && readNumber(value)) {
        notes.add(`Bounds do not count packets lost on the wire, so passed over ${quote(name)} on`, span.name);
      }
    }
  }
  notes.tell(warn);
  if (listsBothWays(spans)) {
    warn("Every edge is listed both ways, but the graph is undirected, so each is two parallel links. Is it directed?");
  }
}

function listsBothWays(spans: readonly Span[]): boolean {
  const ways = new Set(spans.map(({ from, to }) => `${from.name}\n${to.name}`));
  return spans.every(({ from, to, reverseName }) => reverseName !== null && ways.has(`${to.name}\n${from.name}`));
}
