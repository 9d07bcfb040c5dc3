import { counted } from "../../network/counted.js";
import { InputError, quote } from "../../network/input-error.js";
import type { LinkInput, NodeInput } from "../../network/inputs.js";
import { exactDuration, exactRate } from "../../network/quantities/format.js";
import { isIgnored } from "../names.js";
import { emptyDocument, type NetworkDocument, type ReadOptions, type Warn } from "../network-file.js";
import { Notes } from "../notes.js";
import { allOrEveryRefusal, at } from "../refusals.js";
import { uniqueNames } from "../unique-names.js";
import { listed } from "../wording.js";
import { statedWait } from "./delays.js";
import { type FigureReader, figureReader } from "./figures.js";
import { type Attributes, firstOf, type Graph, type GraphNode, type Span } from "./graph.js";
import { readPlaces } from "./places.js";
import { spanPropagations } from "./propagations.js";
import { spanRates } from "./rates.js";
import { type Status, statusOf } from "./status.js";
import { checkUnknownAttributes } from "./unknown.js";
import { reportUnread } from "./unread.js";

/** Makes two links of each undirected edge, named for their ends: `Denver-Seattle` and `Seattle-Denver`. */
export function graphToDocument(whole: Graph, options: ReadOptions, warn: Warn): NetworkDocument {
  const graph = withoutIgnored(whole, options);
  const names = nameNodes(graph.nodes, warn);
  const { places, doubt } = readPlaces(graph, names, options, warn);
  const nodes = names.map((name, index): NodeInput => ({ name, ...places[index] }));
  const figuresOf = figureReader();
  const { spans, downLinks } = builtSpans(toSpans(graph, nodes, figuresOf, warn), warn);

  checkUnknownAttributes(spans, options, warn);

  const [rates, propagations] = allOrEveryRefusal([
    () => spanRates(spans, options, warn),
    () => spanPropagations(spans, doubt, options, warn),
  ]);
  const notes = new Notes();
  const links = spans.flatMap((span, index): LinkInput[] => {
    const wire = { rate: exactRate(rates[index]), propagation: exactDuration(propagations[index]) };
    const link = (name: string, from: NodeInput, to: NodeInput, sender: Attributes): LinkInput => {
      const waits = [
        ...span.figures.filter(({ kind }) => kind === "wait"),
        ...figuresOf(sender).filter(({ kind }) => kind === "wait" || kind === "delay"),
      ];
      const wait = at(`Link ${quote(name)}`, () => statedWait(waits, name, options, notes));
      return { name, from: from.name, to: to.name, ...wire, ...(wait > 0 && { latency: exactDuration(wait) }) };
    };
    const { name, reverseName, from, to, ends } = span;
    return [link(name, from, to, ends[0]), ...(reverseName === null ? [] : [link(reverseName, to, from, ends[1])])];
  });
  notes.tell(warn);
  reportUnread(graph, spans, figuresOf, warn);

  if (graph.demandCount > 0) {
    warn(`Left out ${counted(graph.demandCount, "demand")}: a mean volume says nothing of bursts, so it is no flow.`);
  }
  return { ...emptyDocument(), name: graph.name ?? null, nodes, links, downLinks };
}

function withoutIgnored(graph: Graph, { ignore }: ReadOptions): Graph {
  const kept = (attributes: Attributes): Attributes => attributes.filter(({ name }) => !isIgnored(name, ignore));
  return { ...graph, edges: graph.edges.map((edge) => ({ ...edge, attributes: kept(edge.attributes) })) };
}

function toSpans(graph: Graph, nodes: readonly NodeInput[], figuresOf: FigureReader, warn: Warn): Span[] {
  const indexes = new Map(graph.nodes.map(({ id }, index) => [id, index]));
  const uniqueName = uniqueNames();
  for (const { name } of graph.edges) if (name !== undefined) uniqueName(name);
  const loops: string[] = [];
  const spans = graph.edges.flatMap(({ source, target, directed, attributes }, index): Span[] => {
    const [start, end] = [source, target].map((id) => {
      if (id === undefined) throw new InputError(`Link number ${index + 1} lacks its source or its target.`);
      const node = indexes.get(id);
      if (node === undefined)
        throw new InputError(`Link number ${index + 1} ends at ${quote(id)}, but there is no such node.`);
      return node;
    });
    const [from, to] = [nodes[start], nodes[end]];
    if (from === to) {
      loops.push(from.name);
      return [];
    }
    const name = graph.edges[index].name ?? uniqueName(`${from.name}-${to.name}`);
    const reverseName = directed ? null : uniqueName(`${to.name}-${from.name}`);
    const ends = [graph.nodes[start].attributes, graph.nodes[end].attributes] as const;
    return [{ name, reverseName, from, to, attributes, figures: figuresOf(attributes), ends }];
  });
  if (loops.length > 0) warn(`Dropped ${counted(loops.length, "self-loop")}, at ${listed(loops)}.`);
  return spans;
}

/** Leaves out what is only planned. A link that is down is kept, so that it can be brought up. */
function builtSpans(all: readonly Span[], warn: Warn): { spans: Span[]; downLinks: string[] } {
  if (all.length === 0) throw new InputError("The file has no links.");
  const notes = new Notes();
  const statuses = all.map(({ name, attributes, ends }) => statusOf(name, attributes, ends, notes));
  const linksThatAre = (status: Status): string[] =>
    all
      .filter((_, index) => statuses[index] === status)
      .flatMap(({ name, reverseName }) => (reverseName === null ? [name] : [name, reverseName]));
  const [planned, downLinks] = [linksThatAre("planned"), linksThatAre("down")];
  const spans = all.filter((_, index) => statuses[index] !== "planned");
  if (spans.length === 0) throw new InputError(`The file has only links that are planned: ${listed(planned)}.`);
  if (planned.length > 0) warn(`Left out ${counted(planned.length, "planned link")}: ${listed(planned)}.`);
  if (downLinks.length > 0) warn(`The file marks ${counted(downLinks.length, "link")} as down: ${listed(downLinks)}.`);
  notes.tell(warn);
  return { spans, downLinks };
}

/** Two of these, with their suffixes, fit in a link's name. */
const LONGEST_LABEL = 88;

/** Each node is named for its label. */
function nameNodes(nodes: readonly GraphNode[], warn: Warn): string[] {
  const ids = new Set<string>();
  const uniqueName = uniqueNames();
  const renamed: string[] = [];
  const names = nodes.map(({ id, attributes }, index) => {
    if (id === undefined) throw new InputError(`Node number ${index + 1} has no id.`);
    if (ids.has(id)) throw new InputError(`Two nodes have the id ${quote(id)}.`);
    ids.add(id);
    const label = tidy(firstOf(attributes, ["label", "name"]) ?? id);
    const name = uniqueName(label);
    if (name !== label) renamed.push(name);
    return name;
  });
  if (renamed.length > 0) {
    warn(`Renamed ${counted(renamed.length, "node")} whose label was already taken: ${listed(renamed)}.`);
  }
  return names;
}

function tidy(label: string): string {
  const oneLine = label.normalize("NFC").replace(/[\s\p{Cc}\p{Cs}]+/gu, " ");
  return (
    oneLine
      .slice(0, LONGEST_LABEL)
      .replace(/\p{Cs}/u, "")
      .trim() || "node"
  );
}
