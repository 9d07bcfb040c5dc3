import type { Flow } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import type { Budgets } from "./budgets.js";
import { isOverloaded, unavoidableTrafficAt } from "./inputs.js";
import type { Aggregate } from "./port.js";

/** What keeps a method from bounding a queue. Each reason is a sentence, or null. */
export interface Obstacle {
  ofLink(link: Link): string | null;
  /** Whether `ofFlow` would object to one of the aggregate's flows. */
  inAggregate(aggregate: Aggregate): boolean;
  ofFlow(flow: Flow): string | null;
  rateBps(aggregate: Aggregate): number;
  /** Completes "Link `x` …". */
  readonly overload: string;
}

/** Follows the missing budgets upstream from a path, to the nearest cause. */
export function whyUnbounded(path: readonly Aggregate[], budgets: Budgets, obstacle: Obstacle): string {
  const suspects = new Set(path.map(({ queue }) => queue).filter((queue) => budgets.of(queue) === Infinity));
  const [first = path[0].queue] = suspects;
  for (const { supply } of suspects) if (supply.obstacle) return supply.obstacle;
  for (const queue of suspects) {
    const { link } = queue.port;
    const aggregates = unavoidableTrafficAt(queue);
    const reason = queue.supply.obstacle ?? obstacle.ofLink(link) ?? flowObstacle(aggregates, obstacle);
    if (reason) return reason;
    if (isOverloaded(queue, obstacle.rateBps)) return `Link \`${link.name}\` ${obstacle.overload}.`;
    for (const { parent } of aggregates)
      if (parent && budgets.of(parent.queue) === Infinity) suspects.add(parent.queue);
  }
  return `The delays of links that feed each other, \`${first.port.link.name}\` among them or after them, do not settle at this load.`;
}

function flowObstacle(aggregates: readonly Aggregate[], obstacle: Obstacle): string | null {
  for (const flow of aggregates.find(obstacle.inAggregate)?.traffic.flows ?? []) {
    const reason = obstacle.ofFlow(flow);
    if (reason) return reason;
  }
  return null;
}
