import type { Routing } from "../flow.js";
import type { Link } from "../link.js";
import { type Carried, refusalBy } from "../schedulers.js";
import { compareLengths, type Edge, graphOf, type Length, shortestPath } from "./graph.js";
import { MinHeap } from "./min-heap.js";

interface Candidate extends Length {
  readonly edges: readonly Edge[];
  /** It shares this many first edges with the path that it was derived from, and none of these may change. */
  readonly fixed: number;
  /** The edges that other candidates take at that point. */
  readonly taken: readonly Edge[];
}

/**
 * Up to `maxPaths` loop-free paths as link names, by propagation, then hops, then names. Each is found only when it
 * is asked for (Yen's algorithm, with Lawler's partition so that none comes twice). They keep off links that are down,
 * to be avoided, unable to carry the traffic class, or not `isSuitable`.
 */
export function* shortestPaths(
  links: ReadonlyMap<string, Link>,
  routing: Routing,
  flow?: Carried,
  isSuitable: (link: Link) => boolean = () => true,
): Generator<string[], void> {
  const graph = graphOf(links);
  const [from, to] = [graph.nodes.get(routing.from), graph.nodes.get(routing.to)];
  if (from === undefined || to === undefined || from === to) return;
  const avoided = new Set(routing.avoidLinks);
  const isUsable = ({ link }: Edge): boolean =>
    !avoided.has(link.name) && !(flow && refusalBy(link, flow)) && isSuitable(link);

  const candidates = new MinHeap<Candidate>(compareCandidates);
  const extend = (root: readonly Edge[], taken: readonly Edge[]): void => {
    const visited = new Set(root.map((edge) => edge.from));
    const allows = (edge: Edge): boolean => isUsable(edge) && !visited.has(edge.from) && !taken.includes(edge);
    const rest = shortestPath(graph, root.at(-1)?.to ?? from, to, allows);
    if (!rest) return;
    const edges = [...root, ...rest];
    const picoseconds = edges.reduce((sum, edge) => sum + edge.picoseconds, 0);
    candidates.push({ edges, picoseconds, hops: edges.length, fixed: root.length, taken });
  };

  extend([], []);
  for (let count = 1, best = candidates.pop(); best; count++, best = candidates.pop()) {
    const { edges, fixed, taken } = best;
    yield edges.map((edge) => edge.link.name);
    if (count >= routing.maxPaths) return;
    for (let hop = fixed; hop < edges.length; hop++) {
      extend(edges.slice(0, hop), hop === fixed ? [...taken, edges[hop]] : [edges[hop]]);
    }
  }
}

function compareCandidates(a: Candidate, b: Candidate): number {
  const byLength = compareLengths(a, b);
  if (byLength !== 0) return byLength;
  const hop = a.edges.findIndex((edge, index) => edge !== b.edges[index]);
  return hop < 0 ? 0 : a.edges[hop].rank - b.edges[hop].rank;
}
