import type { Flow } from "../../../network/flow.js";
import type { Link } from "../../../network/link.js";
import { leftoversByInput } from "../../queues/inputs.js";
import type { Aggregate } from "../../queues/port.js";
import { regulates, regulatorNote } from "../../queues/supply.js";
import { sourceOf } from "../../traffic/source-of.js";

export interface RowHop {
  readonly link: Link;
  readonly keepsOrder: boolean;
  /** Flows that start at this link and meet the row nowhere else. */
  readonly cross: readonly Flow[];
  /** Whether any traffic but the through flows uses the link. */
  readonly isShared: boolean;
  /** These two are of the whole port, with the classes that cannot overtake. */
  readonly flowCount: number;
  readonly largestPacketBits: number;
}

/** A row of links as the two tandem theorems see it. */
export interface Row {
  /** The flows that cross the whole row together. */
  readonly through: readonly Flow[];
  readonly hops: readonly RowHop[];
}

/** The row that a path is, or a sentence that says why it is none. */
export function rowOf(path: readonly Aggregate[]): Row | string {
  const through = path[path.length - 1].traffic.flows;
  const hops: RowHop[] = [];
  for (const own of path) {
    const { link, flows, largestPacketBits, scheduler, busyQueues } = own.queue.port;
    const { services, obstacle } = own.queue.supply;
    if (obstacle) return obstacle;
    if (regulates(own.queue.port)) return regulatorNote(link);
    if (services[services.length - 1].share < 1)
      return `The flow's class cannot use all that the others leave of link \`${link.name}\`.`;
    if (link.service.kind === "ebl") return `Link \`${link.name}\` has no effective capacity.`;
    if (!scheduler.keepsOrder && path.length > 1 && through.size > 1) {
      return `Flows that share the whole path may overtake each other at link \`${link.name}\`.`;
    }
    const cross: Flow[] = [];
    for (const aggregate of aggregatesMetBy(own)) {
      for (const flow of aggregate.traffic.flows) {
        const fault = faultOf(flow);
        if (fault) return fault;
        if (aggregate === own && through.has(flow)) continue;
        if (aggregate.parent)
          return `Flow \`${flow.name}\` reaches link \`${link.name}\` from another, and is no longer its source.`;
        cross.push(flow);
      }
    }
    hops.push({
      link,
      keepsOrder: scheduler.keepsOrder,
      cross,
      isShared: busyQueues.length > 1 || cross.length > 0,
      flowCount: flows.size,
      largestPacketBits,
    });
  }
  return { through: [...through], hops };
}

/** Those that come from other links first, since any one of them settles that the path is no row. */
function* aggregatesMetBy(own: Aggregate): Generator<Aggregate> {
  const isForwarded = (aggregate: Aggregate): boolean => aggregate !== own && aggregate.parent !== null;
  for (const aggregate of own.queue.aggregates) if (isForwarded(aggregate)) yield aggregate;
  const services = leftoversByInput(own.queue, "delay");
  const { inOrder, overtaking } = services[services.length - 1];
  const aggregates = [...inOrder, ...overtaking].flatMap((input) => input.aggregates);
  yield* aggregates.filter(isForwarded);
  yield* aggregates.filter((aggregate) => !isForwarded(aggregate));
}

function faultOf(flow: Flow): string | null {
  if (!sourceOf(flow).isStochastic)
    return `Flow \`${flow.name}\` has no law, and so no effective bandwidth of its own.`;
  return flow.correlationGroup === null ? null : `Flow \`${flow.name}\` is in a correlation group.`;
}
