import type { Flow } from "../../../network/flow.js";
import type { Link } from "../../../network/link.js";
import { type Input, type LeftoverByInput, leftoversByInput } from "../../queues/inputs.js";
import type { Aggregate, Queue } from "../../queues/port.js";
import { regulatorNote } from "../../queues/supply.js";
import type { Receiver } from "../../receiver.js";
import { hasConstantService } from "../../service.js";
import { scaled } from "../../traffic/scaling.js";
import { sharedByPath } from "./by-path.js";

/**
 * A path seen as a single queue that sources feed directly. If data that came at 0 is still there at d, propagation
 * aside, then for some s >= 0 `share` of the link's service in (−s, d] is less than `extraBits`, plus what `inOrder`
 * sent in [−s, 0], plus what `overtaking` sent in [−s, d].
 */
export interface OneQueue {
  /** The link that guarantees the lowest rate. */
  readonly link: Link;
  readonly share: number;
  /** What latency, blocking and storing packets cost. */
  readonly extraBits: number;
  readonly inOrder: readonly Flow[];
  /** Under arbitrary order it holds the flow under study too, which never overtakes itself. */
  readonly overtaking: readonly Flow[];
  /** A buffer holds the whole of a packet until its last bit has left. */
  readonly heldBits: number;
}

/**
 * Gives `prepare` each valid view of a flow's path as one queue, once for all the flows that share the path.
 * The result is what `prepare` accepted, or else a sentence that says why there is nothing.
 */
export function preparedForOneQueue<T extends object>(
  prepare: (queue: OneQueue) => T | string,
): (receiver: Receiver) => T[] | string {
  return sharedByPath((path) => {
    const views = viewsOf(path).map((view) => (typeof view === "string" ? view : prepare(view)));
    const accepted = views.filter((view) => typeof view !== "string");
    return accepted.length > 0 ? accepted : String(views[0]);
  });
}

function viewsOf(path: readonly Aggregate[]): (OneQueue | string)[] {
  for (const own of path) {
    const { link } = own.queue.port;
    for (const aggregate of own.queue.aggregates) if (aggregate !== own) return [joins(aggregate)];
    if (own.queue.supply.obstacle) return [own.queue.supply.obstacle];
    if (own.lastRegulated) return [regulatorNote(link)];
    if (link.service.kind === "ebl") return [`Nothing is known of the moments of link \`${link.name}\`'s service.`];
    if (path.length > 1 && !hasConstantService(link)) {
      return [`The path is not one queue: link \`${link.name}\` has random service, and so no guaranteed rate.`];
    }
  }
  const { queue } = path[0];
  return path.length > 1
    ? [guaranteedPath(path)]
    : leftoversByInput(queue, "delay").map((one) => singleLink(queue, one));
}

function singleLink(queue: Queue, service: LeftoverByInput): OneQueue | string {
  const { inOrder, overtaking, share, crossWeight, blockingBits } = service;
  const forwarded = overtaking.flatMap((input) => input.aggregates).find((aggregate) => aggregate.parent);
  if (forwarded) return joins(forwarded);
  const { link } = queue.port;
  return {
    link,
    share,
    extraBits: blockingBits + share * link.rateBps * link.latencySeconds,
    inOrder: flowsOf(inOrder),
    overtaking: flowsOf(overtaking).map((flow) => scaled(flow, crossWeight)),
    heldBits: queue.largestPacketBits,
  };
}

/** Guaranteed-rate servers in a row act as the slowest, after each other one has stored and forwarded a packet. */
function guaranteedPath(path: readonly Aggregate[]): OneQueue | string {
  const hops = [];
  for (const { queue } of path) {
    const { link } = queue.port;
    const guarantee = leftoversByInput(queue, "delay").find(({ overtaking }) => overtaking.length === 0);
    if (!guarantee) return `The path is not one queue: other flows may overtake at link \`${link.name}\`.`;
    const rateBps = guarantee.share * link.rateBps;
    const stallSeconds = link.latencySeconds + guarantee.blockingBits / rateBps;
    hops.push({ link, share: guarantee.share, rateBps, stallSeconds });
  }
  const slowest = hops.reduce((a, b) => (b.rateBps < a.rateBps ? b : a));
  const heldBits = path[0].queue.largestPacketBits;
  const seconds = hops.reduce((sum, hop) => sum + hop.stallSeconds + (hop === slowest ? 0 : heldBits / hop.rateBps), 0);
  const { link, share, rateBps } = slowest;
  return { link, share, extraBits: rateBps * seconds, inOrder: [...path[0].traffic.flows], overtaking: [], heldBits };
}

function flowsOf(inputs: readonly Input[]): Flow[] {
  return inputs.flatMap((input) => input.aggregates).flatMap((aggregate) => [...aggregate.traffic.flows]);
}

function joins({ traffic, queue, parent }: Aggregate): string {
  const [flow] = traffic.flows;
  const origin = parent ? `comes from \`${parent.queue.port.link.name}\` to` : "joins it at";
  return `The path is not one queue: flow \`${flow.name}\` ${origin} link \`${queue.port.link.name}\`.`;
}
