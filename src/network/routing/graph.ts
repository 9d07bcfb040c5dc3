import { byName } from "../compare-names.js";
import type { Link } from "../link.js";
import { MinHeap } from "./min-heap.js";

export interface Edge {
  readonly link: Link;
  /** Its place among the edges by name, which breaks ties. */
  readonly rank: number;
  readonly from: number;
  readonly to: number;
  /** Whole numbers add up exactly, so equally long paths tie whatever the order of their links. */
  readonly picoseconds: number;
}

/** The links that are up and have both end nodes, with the nodes numbered. */
interface Graph {
  readonly nodes: ReadonlyMap<string, number>;
  readonly incoming: readonly (readonly Edge[])[];
}

const cache = new WeakMap<ReadonlyMap<string, Link>, { links: readonly Link[]; graph: Graph }>();

/** Built again only when the map holds other links than last time. */
export function graphOf(links: ReadonlyMap<string, Link>): Graph {
  const cached = cache.get(links);
  if (cached && holdsExactly(links, cached.links)) return cached.graph;
  const graph = buildGraph([...links.values()]);
  cache.set(links, { links: [...links.values()], graph });
  return graph;
}

function holdsExactly(links: ReadonlyMap<string, Link>, expected: readonly Link[]): boolean {
  let index = 0;
  for (const link of links.values()) if (link !== expected[index++]) return false;
  return index === expected.length;
}

function buildGraph(links: Link[]): Graph {
  const nodes = new Map<string, number>();
  const incoming: Edge[][] = [];
  const numberOf = (name: string): number => {
    const known = nodes.get(name);
    if (known !== undefined) return known;
    nodes.set(name, incoming.length);
    return incoming.push([]) - 1;
  };
  links.sort(byName);
  links.forEach((link, rank) => {
    if (link.down || link.from === null || link.to === null) return;
    const [from, to] = [numberOf(link.from), numberOf(link.to)];
    incoming[to].push({ link, rank, from, to, picoseconds: Math.round(link.propagationSeconds * 1e12) });
  });
  return { nodes, incoming };
}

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
