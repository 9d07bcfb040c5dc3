import { type Flow, pathsOf } from "../../../network/flow.js";
import type { Link } from "../../../network/link.js";
import type { NetworkView } from "../../network-view.js";
import type { Aggregate, Queue } from "../../queues/port.js";
import type { Receiver } from "../../receiver.js";
import { sourceOf } from "../../traffic/source-of.js";
import type { Bucket } from "../../traffic/source.js";
import { sustainedBucketOf } from "./arrival-curve.js";

const MOST_SHARES = 16;

/** A traffic trunk: the flows that go through the same queues from end to end. Its bucket is the sum of theirs. */
export interface Trunk {
  readonly flows: Flow[];
  /** Each after its `previous`. They form a tree where the flow has several paths, and such a flow is a trunk by itself. */
  readonly hops: Hop[];
  rateBps: number;
  burstBits: number;
  packetBits: number;
  /** The sum of their buckets of highest rate. */
  readonly peak: { rateBps: number; burstBits: number };
}

/** One trunk at one link. */
export interface Hop {
  readonly id: number;
  readonly trunk: Trunk;
  readonly aggregate: Aggregate;
  readonly queue: TrunkQueue;
  readonly previous: Hop | null;
}

/** A port's queue, as the trunks in it. */
export interface TrunkQueue {
  readonly id: number;
  readonly atPort: Queue;
  readonly link: Link;
  readonly trafficClass: number;
  /** The queues of its link, itself included. */
  readonly siblings: readonly TrunkQueue[];
  readonly hops: Hop[];
  rateBps: number;
  packetBits: number;
}

/** A network with its flows gathered into trunks, so that work grows with the routes and not with the flows. */
export class TrunkGraph {
  readonly trunks: Trunk[] = [];
  readonly queues: TrunkQueue[] = [];
  hopCount = 0;
  private readonly trunksByKey = new Map<Aggregate | Flow, Trunk>();
  private readonly queuesByLink = new Map<Link, TrunkQueue[]>();

  constructor(private readonly network: NetworkView) {
    for (const flow of network.flows.values()) {
      const trunk = this.trunkOf(flow);
      const { rateBps, burstBits } = sustainedBucketOf(flow);
      trunk.flows.push(flow);
      trunk.rateBps += rateBps;
      trunk.burstBits += burstBits;
      trunk.packetBits = Math.max(trunk.packetBits, flow.packetBits);
      const peak = sourceOf(flow).buckets.at(-1);
      trunk.peak.rateBps += (peak?.rateBps ?? 0) * flow.sources;
      trunk.peak.burstBits += (peak?.burstBits ?? Infinity) * flow.sources;
    }
    for (const { hops, rateBps, packetBits } of this.trunks) {
      for (const { queue } of hops) {
        queue.rateBps += rateBps;
        queue.packetBits = Math.max(queue.packetBits, packetBits);
      }
    }
  }

  trunkOf(flow: Flow): Trunk {
    const aggregates = this.network.queues.aggregatesOf(flow);
    const key = flow.otherPaths ? flow : aggregates[aggregates.length - 1];
    let trunk = this.trunksByKey.get(key);
    if (!trunk) this.trunksByKey.set(key, (trunk = this.openTrunk(aggregates)));
    return trunk;
  }

  private openTrunk(aggregates: readonly Aggregate[]): Trunk {
    const peak = { rateBps: 0, burstBits: 0 };
    const trunk: Trunk = { flows: [], hops: [], rateBps: 0, burstBits: 0, packetBits: 0, peak };
    for (const aggregate of aggregates) {
      const queue = this.queueFor(aggregate.queue);
      const hop = {
        id: this.hopCount++,
        trunk,
        queue,
        aggregate,
        previous: trunk.hops.findLast((hop) => hop.aggregate === aggregate.parent) ?? null,
      };
      trunk.hops.push(hop);
      queue.hops.push(hop);
    }
    this.trunks.push(trunk);
    return trunk;
  }

  private queueFor(atPort: Queue): TrunkQueue {
    const { trafficClass } = atPort;
    const { link } = atPort.port;
    let siblings = this.queuesByLink.get(link);
    if (!siblings) this.queuesByLink.set(link, (siblings = []));
    let queue = siblings.find((sibling) => sibling.atPort === atPort);
    if (!queue) {
      queue = { id: this.queues.length, atPort, link, trafficClass, siblings, hops: [], rateBps: 0, packetBits: 0 };
      siblings.push(queue);
      this.queues.push(queue);
    }
    return queue;
  }
}

export function trunkGraphOf(network: NetworkView): TrunkGraph {
  return new TrunkGraph(network);
}

/** The part of a flow's allowance of work that each of its paths gets. */
export function workShareOf({ flows }: Trunk): number {
  return 1 / Math.min(pathsOf(flows[0]).length, MOST_SHARES);
}

/** The hops of the flow's trunk that lead to the receiver. */
export function hopsTo({ network, flow, path }: Receiver): Hop[] {
  return network
    .shared(trunkGraphOf)
    .trunkOf(flow)
    .hops.filter(({ aggregate }) => path.includes(aggregate));
}

/** The bucket of the other flows in a flow's trunk. */
export function restOf(trunk: Trunk, flow: Flow): Bucket {
  const own = sustainedBucketOf(flow);
  return {
    rateBps: Math.max(0, trunk.rateBps - own.rateBps),
    burstBits: Math.max(0, trunk.burstBits - own.burstBits),
  };
}
