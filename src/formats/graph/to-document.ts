import { counted } from "../../network/counted.js";
import { InputError, quote } from "../../network/input-error.js";
import type { LinkInput, NodeInput } from "../../network/inputs.js";
import { exactDuration, exactRate } from "../../network/quantities/format.js";
import { emptyDocument, type NetworkDocument, type ReadOptions, type Warn } from "../network-file.js";
import { allOrEveryRefusal } from "../refusals.js";
import { listed } from "../wording.js";
import type { Graph, GraphEdge, Span } from "./graph.js";
import { nameNodes } from "./nodes.js";
import { spanPropagations } from "./propagations.js";
import { spanRates } from "./rates.js";
import { uniqueNames } from "./unique-names.js";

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
