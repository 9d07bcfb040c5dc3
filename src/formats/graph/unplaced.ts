import type { NodeInput } from "../../network/inputs.js";
import { MinHeap } from "../../network/routing/min-heap.js";
import { centreOf, greatCircleKm, isPlaced, type Place, SECONDS_PER_KM } from "./places.js";

export interface Wire {
  readonly from: NodeInput;
  readonly to: NodeInput;
  readonly seconds: number;
  readonly isGuess: boolean;
}

type WiresByNode = ReadonlyMap<NodeInput, readonly Wire[]>;

/** A larger cluster is taken to have a shortcut, which errs towards longer delays. */
const MOST_SEARCH_STEPS = 250_000;

/**
 * Longer delays for the guesses that would let a way between two placed nodes beat light in fibre.
 *
 * Such a way is made of links between placed nodes, and of crossings of clusters of unplaced ones. By the triangle
 * inequality it is enough that no crossing is too quick. So a cluster with a shortcut is put at one point, and each
 * guessed link into it is made to reach that point, and to make up for the most by which a stated link falls short of it.
 */
export function lengthenShortcuts(wires: readonly Wire[]): Map<Wire, number> {
  const lengthened = new Map<Wire, number>();
  for (const cluster of clustersOf(wires)) {
    const rim = [...new Set(cluster.flatMap(placedEnds))];
    if (rim.length < 2 || !cluster.some(({ isGuess }) => isGuess) || !hasShortcut(cluster, rim)) continue;
    const centre = centreOf(rim);
    const toCentre = (wire: Wire): number => placedEnds(wire).reduce((sum, end) => sum + inFibre(end, centre), 0);
    const stated = cluster.filter(({ isGuess }) => !isGuess);
    const shortfall = stated.reduce((most, wire) => Math.max(most, toCentre(wire) - wire.seconds), 0);
    for (const wire of cluster.filter(({ isGuess }) => isGuess)) {
      // A link inside the cluster may lie between two stated ones.
      const least = placedEnds(wire).length > 0 ? toCentre(wire) + shortfall : 2 * shortfall;
      if (least > wire.seconds) lengthened.set(wire, Math.ceil(least * 1e9) / 1e9);
    }
  }
  return lengthened;
}

function placedEnds({ from, to }: Wire): (NodeInput & Place)[] {
  return [from, to].filter(isPlaced);
}

function inFibre(a: Place, b: Place): number {
  return greatCircleKm(a, b) * SECONDS_PER_KM;
}

function byNode(wires: readonly Wire[]): WiresByNode {
  const found = new Map<NodeInput, Wire[]>();
  for (const wire of wires) {
    for (const end of [wire.from, wire.to]) {
      const list = found.get(end) ?? [];
      list.push(wire);
      found.set(end, list);
    }
  }
  return found;
}

/** The wires of each connected set of unplaced nodes. */
function clustersOf(wires: readonly Wire[]): Wire[][] {
  const wiresAt = byNode(wires);
  const seen = new Set<NodeInput>();
  return [...wiresAt.keys()].flatMap((start) => {
    if (isPlaced(start) || seen.has(start)) return [];
    const [members, cluster] = [new Set([start]), new Set<Wire>()];
    for (const node of members) {
      seen.add(node);
      for (const wire of wiresAt.get(node) ?? []) {
        cluster.add(wire);
        for (const end of [wire.from, wire.to]) if (!isPlaced(end)) members.add(end);
      }
    }
    return [[...cluster]];
  });
}

function hasShortcut(cluster: readonly Wire[], rim: readonly (NodeInput & Place)[]): boolean {
  if (cluster.length * rim.length > MOST_SEARCH_STEPS) return true;
  const wiresAt = byNode(cluster);
  return rim.some((start) => {
    const delays = leastDelays(start, wiresAt);
    return rim.some((end) => (delays.get(end) ?? Infinity) < inFibre(start, end));
  });
}

/** By Dijkstra's algorithm, taking every wire both ways. */
function leastDelays(start: NodeInput, wiresAt: WiresByNode): Map<NodeInput, number> {
  const delays = new Map<NodeInput, number>();
  const heap = new MinHeap<readonly [NodeInput, number]>((a, b) => a[1] - b[1]);
  heap.push([start, 0]);
  for (let next = heap.pop(); next; next = heap.pop()) {
    const [node, delay] = next;
    if (delays.has(node)) continue;
    delays.set(node, delay);
    for (const { from, to, seconds } of wiresAt.get(node) ?? [])
      heap.push([from === node ? to : from, delay + seconds]);
  }
  return delays;
}
