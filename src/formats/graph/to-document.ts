import { counted } from "../../network/counted.js";
import { InputError, quote } from "../../network/input-error.js";
import type { LinkInput, NodeInput } from "../../network/inputs.js";
import { exactDuration, exactRate } from "../../network/quantities/format.js";
import { emptyDocument, type NetworkDocument, type ReadOptions, type Warn } from "../network-file.js";
import { allOrEveryRefusal } from "../refusals.js";
import { readNumber } from "../shape.js";
import { uniqueNames } from "../unique-names.js";
import { listed } from "../wording.js";
import { firstOf, type Graph, type GraphEdge, type GraphNode, type Span } from "./graph.js";
import { spanPropagations } from "./propagations.js";
import { spanRates } from "./rates.js";

/** Makes two links of each undirected edge, named for their ends: `Denver-Seattle` and `Seattle-Denver`. */
export function graphToDocument(graph: Graph, options: ReadOptions, warn: Warn): NetworkDocument {
  const nodes = nameNodes(graph.nodes, warn);
  const spans = toSpans(graph.edges, nodes, warn);
  if (spans.length === 0) throw new InputError("The file has no links.");

  const [rates, propagations] = allOrEveryRefusal([
    () => spanRates(spans, options, warn),
    () => spanPropagations(spans, options, warn),
  ]);
  const links = spans.flatMap(({ name, reverseName, from, to }, index): LinkInput[] => {
    const wire = { rate: exactRate(rates[index]), propagation: exactDuration(propagations[index]) };
    const forward = { name, from: from.name, to: to.name, ...wire };
    return reverseName === null ? [forward] : [forward, { name: reverseName, from: to.name, to: from.name, ...wire }];
  });

  if (graph.demandCount > 0) {
    warn(`Left out ${counted(graph.demandCount, "demand")}: a mean volume says nothing of bursts, so it is no flow.`);
  }
  return { ...emptyDocument(), name: graph.name ?? null, nodes: [...nodes.values()], links };
}

function toSpans(edges: readonly GraphEdge[], nodes: ReadonlyMap<string, NodeInput>, warn: Warn): Span[] {
  const uniqueName = uniqueNames();
  const loops: string[] = [];
  const spans = edges.flatMap(({ source, target, directed, attributes }, index): Span[] => {
    const [from, to] = [source, target].map((id) => {
      if (id === undefined) throw new InputError(`Link number ${index + 1} lacks its source or its target.`);
      const node = nodes.get(id);
      if (!node) throw new InputError(`Link number ${index + 1} ends at ${quote(id)}, but there is no such node.`);
      return node;
    });
    if (from === to) {
      loops.push(from.name);
      return [];
    }
    const name = uniqueName(`${from.name}-${to.name}`);
    return [{ name, reverseName: directed ? null : uniqueName(`${to.name}-${from.name}`), from, to, attributes }];
  });
  if (loops.length > 0) warn(`Dropped ${counted(loops.length, "self-loop")}, at ${listed(loops)}.`);
  return spans;
}

/** Two of these, with their suffixes, fit in a link's name. */
const LONGEST_LABEL = 88;

/** Nodes by their id in the file, each named for its label. */
function nameNodes(graphNodes: readonly GraphNode[], warn: Warn): Map<string, NodeInput> {
  const nodes = new Map<string, NodeInput>();
  const uniqueName = uniqueNames();
  const renamed: string[] = [];
  for (const [index, { id, attributes }] of graphNodes.entries()) {
    if (id === undefined) throw new InputError(`Node number ${index + 1} has no id.`);
    if (nodes.has(id)) throw new InputError(`Two nodes have the id ${quote(id)}.`);
    const label = tidy(firstOf(attributes, ["label", "name"]) ?? id);
    const name = uniqueName(label);
    if (name !== label) renamed.push(name);
    const latitude = readDegrees(firstOf(attributes, ["latitude", "lat"]), name);
    const longitude = readDegrees(firstOf(attributes, ["longitude", "lon", "lng", "long"]), name);
    nodes.set(id, latitude === null || longitude === null ? { name } : { name, latitude, longitude });
  }
  if (renamed.length > 0) {
    warn(`Renamed ${counted(renamed.length, "node")} whose label was already taken: ${listed(renamed)}.`);
  }
  return withoutDrawingPositions(nodes, warn);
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

function readDegrees(text: string | undefined, node: string): number | null {
  if (text === undefined || /^(?:none|null|nan)$/i.test(text)) return null;
  // No coordinate reaches the thousands, so a comma can only be a decimal mark.
  const degrees = readNumber(text.replace(",", "."));
  if (degrees === null) throw new InputError(`The node ${quote(node)} has ${quote(text)} for a coordinate in degrees.`);
  return degrees;
}

/** Some files put pixels where degrees belong. One impossible place shows that none can be trusted. */
function withoutDrawingPositions(nodes: Map<string, NodeInput>, warn: Warn): Map<string, NodeInput> {
  const impossible = [...nodes.values()].find(
    ({ latitude, longitude }) => Math.abs(latitude ?? 0) > 90 || Math.abs(longitude ?? 0) > 180,
  );
  if (!impossible) return nodes;
  warn(`Ignored all coordinates, since those of ${quote(impossible.name)} are no place on Earth.`);
  return new Map([...nodes].map(([id, { name }]) => [id, { name }]));
}
