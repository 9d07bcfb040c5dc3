import { z } from "zod";
import { InputError, quote } from "../../network/input-error.js";
import { isRecord } from "../parse-data.js";
import { boolean, checkShape, text } from "../shape.js";
import { attributesOf, firstOf, flattened, type Graph, type GraphEdge, isTrue } from "./graph.js";

const edgesShape = z.array(z.looseObject({ source: text, target: text })).nullish();
const graphShape = z.object({
  directed: boolean.nullish(),
  multigraph: boolean.nullish(),
  nodes: z.array(z.looseObject({ id: text.nullish() })),
  edges: edgesShape,
  links: edgesShape,
});

/** The JSON of NetworkX, TopoHub and D3. Nodes without an id go by their place in the list. */
export function readNodeLink(data: Record<string, unknown>): Graph {
  const { directed, multigraph, nodes, edges, links } = checkShape(graphShape, data);
  const about = isRecord(data.graph) ? data.graph : {};
  if (edges?.length && links?.length)
    throw new InputError("The file has both `edges` and `links`: join them in one list.");
  const graphEdges = (edges ?? links ?? []).map((edge) => {
    const attributes = attributesOf(flattened(Object.entries(edge)));
    const isDirected = directed === true || isTrue(firstOf(attributes, ["directed"]));
    return { source: edge.source, target: edge.target, directed: isDirected, attributes };
  });
  if (multigraph === false) refuseRepeats(graphEdges);
  const attributes = attributesOf(Object.entries({ ...data, name: null, ...about }));
  return {
    name: firstOf(attributes, ["name"]),
    attributes,
    nodes: nodes.map((node, index) => ({
      id: node.id ?? String(index),
      attributes: attributesOf(Object.entries(node)),
      position: Array.isArray(node.pos)
        ? node.pos.map((value) => (typeof value === "object" ? "" : String(value)))
        : [],
    })),
    edges: graphEdges,
    demandCount: Object.values(isRecord(about.demands) ? about.demands : {}).flatMap((row) =>
      isRecord(row) ? Object.keys(row) : [],
    ).length,
  };
}

/** NetworkX would make one edge of the two, where two links would carry twice as much. */
function refuseRepeats(edges: readonly GraphEdge[]): void {
  const seen = new Set<string>();
  for (const { source, target, directed } of edges) {
    const ends = JSON.stringify(directed ? [source, target] : [source, target].sort());
    if (seen.has(ends)) {
      throw new InputError(
        `The file joins ${quote(source)} and ${quote(target)} twice, but \`multigraph\` is false: ` +
          "remove one, or set `directed` or `multigraph` to true.",
      );
    }
    seen.add(ends);
  }
}
