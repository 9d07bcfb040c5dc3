import { z } from "zod";
import { isRecord } from "../parse-data.js";
import { boolean, checkShape, text } from "../shape.js";
import { attributesOf, type Graph } from "./graph.js";

const edgesShape = z.array(z.looseObject({ source: text, target: text })).nullish();
const graphShape = z.object({
  directed: boolean.nullish(),
  nodes: z.array(z.looseObject({ id: text.nullish() })),
  edges: edgesShape,
  links: edgesShape,
});

/** The JSON of NetworkX, TopoHub and D3. Nodes without an id go by their place in the list. */
export function readNodeLink(data: Record<string, unknown>): Graph {
  const { directed, nodes, edges, links } = checkShape(graphShape, data);
  const about = isRecord(data.graph) ? data.graph : {};
  const positions = nodes.map(({ pos }): unknown[] => (Array.isArray(pos) ? pos : []));
  // A drawing's layout lies within the unit square, and says nothing of distance.
  const isLayout = positions.flat().every((value) => Math.abs(Number(value)) <= 1);
  return {
    name: attributesOf(Object.entries({ ...data, name: null, ...about })).get("name"),
    nodes: nodes.map((node, index) => {
      const [longitude, latitude] = isLayout ? [] : positions[index];
      return {
        id: node.id ?? String(index),
        attributes: attributesOf(Object.entries({ longitude, latitude, ...node })),
      };
    }),
    edges: (edges ?? links ?? []).map((edge) => ({
      source: edge.source,
      target: edge.target,
      directed: directed ?? false,
      attributes: attributesOf(Object.entries(edge)),
    })),
    demandCount: Object.values(isRecord(about.demands) ? about.demands : {}).flatMap((row) =>
      isRecord(row) ? Object.keys(row) : [],
    ).length,
  };
}
