import { type Flow, smallestPacketBitsOf } from "../network/flow.js";
import type { Link } from "../network/link.js";
import type { NetworkView } from "./network-view.js";
import { total } from "./numerics/total.js";
import { type Aggregate, Port } from "./queues/port.js";

/** One of a flow's paths, for which a method gives a bound. */
export interface Receiver {
  readonly network: NetworkView;
  readonly flow: Flow;
  /** Its place among the flow's paths. */
  readonly pathIndex: number;
  /** An aggregate for each hop. */
  readonly path: readonly Aggregate[];
  readonly propagationSeconds: number;
  /** How long data may lie on the wires between its queues, so that two queues fill from different bursts. */
  readonly innerPropagationSeconds: number;
  /** No packet of the flow gets to where this path ends any sooner, by any of its paths. */
  readonly leastDelaySeconds: number;
}

export function receiversOf(network: NetworkView, flow: Flow): Receiver[] {
  const paths = network.queues.pathsOf(flow);
  const links = paths.map((path) => path.map(({ queue }) => queue.port.link));
  const packetBits = smallestPacketBitsOf(flow);
  const least = new Map<string | Link, number>();
  for (const row of links) {
    // A latency is only an upper bound, and so adds nothing here.
    const seconds = total(
      row,
      (link) => link.propagationSeconds + (packetBits + (link.overheadBits ?? 0)) / link.lineRateBps,
    );
    least.set(endOf(row), Math.min(seconds, least.get(endOf(row)) ?? Infinity));
  }
  return links.map((row, pathIndex) => ({
    network,
    flow,
    pathIndex,
    path: paths[pathIndex],
    propagationSeconds: total(row, (link) => link.propagationSeconds),
    innerPropagationSeconds: total(row.slice(0, -1), (link) => link.propagationSeconds),
    leastDelaySeconds: least.get(endOf(row)) ?? 0,
  }));
}

/** A node, or the last link where that names none. */
function endOf(links: readonly Link[]): string | Link {
  const last = links[links.length - 1];
  return last.to ?? last;
}

/** All that can delay the receiver's packets lies upstream of this port. */
export function lastPortOf({ path }: Pick<Receiver, "path">): Port {
  return path[path.length - 1].queue.port;
}
