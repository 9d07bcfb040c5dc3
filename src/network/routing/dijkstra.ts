import type { Edge, Graph } from "./graph.js";
import { MinHeap } from "./min-heap.js";

export interface Length {
  readonly picoseconds: number;
  readonly hops: number;
}

/** The best way found so far from a node to the destination. */
interface Way extends Length {
  readonly node: number;
  readonly first: Edge | null;
}

export function compareLengths(a: Length, b: Length): number {
  return a.picoseconds - b.picoseconds || a.hops - b.hops;
}

/** Searches back from the destination, so that of equally long paths the first by link names wins. */
export function shortestPath(graph: Graph, from: number, to: number, allows: (edge: Edge) => boolean): Edge[] | null {
  const ways = new Array<Way | undefined>(graph.incoming.length);
  const open = new MinHeap<Way>(compareLengths);
  open.push((ways[to] = { node: to, picoseconds: 0, hops: 0, first: null }));
  for (let way = open.pop(); way; way = open.pop()) {
    if (ways[way.node] !== way) continue;
    if (way.node === from) return follow(ways, from);
    for (const edge of graph.incoming[way.node]) {
      const next = {
        node: edge.from,
        picoseconds: way.picoseconds + edge.picoseconds,
        hops: way.hops + 1,
        first: edge,
      };
      const known = ways[edge.from];
      const isBetter = !known || (compareLengths(next, known) || edge.rank - (known.first?.rank ?? 0)) < 0;
      if (isBetter && allows(edge)) open.push((ways[edge.from] = next));
    }
  }
  return null;
}

function follow(ways: readonly (Way | undefined)[], from: number): Edge[] {
  const edges: Edge[] = [];
  for (let edge = ways[from]?.first; edge; edge = ways[edge.to]?.first) edges.push(edge);
  return edges;
}
