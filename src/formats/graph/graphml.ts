import { InputError } from "../../network/input-error.js";
import { attribute, children, textOf, type XmlElement } from "../parse-xml.js";
import { type Attributes, attributesOf, firstOf, type Graph, isTrue } from "./graph.js";
import { drawnLabels } from "./yed.js";

export function readGraphml(root: XmlElement): Graph {
  const graphs = children(root, "graph");
  if (graphs.length !== 1) throw new InputError(`The GraphML file must hold one graph, not ${graphs.length}.`);
  const [graph] = graphs;
  const nodes = children(graph, "node");
  if (children(graph, "hyperedge").length > 0 || nodes.some((node) => children(node, "graph").length > 0)) {
    throw new InputError("The GraphML file has hyperedges or nested graphs: flatten it to plain nodes and edges.");
  }

  const [ofGraph, ofNode, ofEdge] = ["graph", "node", "edge"].map((kind) => attributeReader(root, kind));
  const directedByDefault = attribute(graph, "edgedefault")?.toLowerCase() === "directed";
  return {
    name: firstOf(ofGraph(graph), ["label", "network", "name"]),
    attributes: ofGraph(graph),
    nodes: nodes.map((node) => ({ id: attribute(node, "id"), attributes: ofNode(node) })),
    edges: children(graph, "edge").map((edge) => ({
      source: attribute(edge, "source"),
      target: attribute(edge, "target"),
      directed: isTrue(attribute(edge, "directed") ?? String(directedByDefault)),
      attributes: ofEdge(edge),
    })),
    demandCount: 0,
  };
}

/** The ids of keys differ from file to file, so data goes by the key's `attr.name`. */
function attributeReader(root: XmlElement, kind: string): (element: XmlElement) => Attributes {
  const keys = children(root, "key");
  const isForKind = (key: XmlElement): boolean => ["all", kind].includes(attribute(key, "for") ?? "all");
  const nameOf = (key: XmlElement): string | undefined => attribute(key, "attr.name") ?? attribute(key, "id");
  // Data still counts if its key is declared for another kind of element, or not at all.
  const names = new Map([...keys, ...keys.filter(isForKind)].map((key) => [attribute(key, "id"), nameOf(key)]));
  const defaults = attributesOf(keys.filter(isForKind).map((key) => [nameOf(key), textOf(key, "default")]));
  return (element) => {
    const data = attributesOf(
      children(element, "data").map((item) => [
        names.get(attribute(item, "key")) ?? attribute(item, "key"),
        textOf(item),
      ]),
    );
    const stated = new Set(data.map(({ key }) => key));
    const inline = Object.keys(element).flatMap((key) => (key.startsWith("@") ? [key.slice(1)] : []));
    const drawn = drawnLabels(element).slice(0, kind === "edge" ? undefined : 1);
    return [
      ...defaults.filter(({ key }) => !stated.has(key)),
      ...attributesOf(inline.map((name) => [name, attribute(element, name)])),
      ...attributesOf(kind === "edge" || !stated.has("name") ? drawn.map((label) => ["label", label]) : []),
      ...data,
    ];
  };
}
