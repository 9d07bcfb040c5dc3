import type { Flow } from "../../../network/flow.js";
import { RATE_ROUNDING } from "../../numerics/rate-rounding.js";
import { isOverloaded, unavoidableTrafficAt } from "../../queues/inputs.js";
import type { Aggregate, Queue } from "../../queues/port.js";
import { regulates, regulatorNote } from "../../queues/supply.js";
import type { Receiver } from "../../receiver.js";
import { sourceOf } from "../../traffic/source-of.js";
import { sustainedBucketOf } from "./arrival-curve.js";

/** Finds the nearest source or link upstream of a flow that rules a method out, before any costly work. */
class ObstacleSearch {
  /** The obstacle at or before each queue searched so far, or null if there is none. */
  private readonly verdicts = new Map<Queue, string | null>();

  constructor(private readonly takesTails: boolean) {}

  before({ flow, path }: Receiver): string | null {
    const own = this.faultOfSource(flow);
    if (own) return own;
    const last = path[path.length - 1].queue;
    const pending = new Set([last]);
    for (const queue of pending) {
      const verdict = this.verdicts.get(queue);
      const fault = verdict === undefined ? this.faultAt(queue, pending) : verdict;
      if (!fault) continue;
      this.verdicts.set(queue, fault).set(last, fault);
      return fault;
    }
    for (const queue of pending) this.verdicts.set(queue, null);
    return null;
  }

  private faultAt(queue: Queue, pending: Set<Queue>): string | null {
    const { name, service } = queue.port.link;
    if (queue.supply.obstacle) return queue.supply.obstacle;
    if (regulates(queue.port)) return regulatorNote(queue.port.link);
    if (service.kind !== "constant" && !(this.takesTails && service.kind === "ebl")) {
      return `Link \`${name}\` has ${service.kind} service, which has no ${this.needed}.`;
    }
    for (const { traffic, parent } of unavoidableTrafficAt(queue)) {
      if (parent) pending.add(parent.queue);
      for (const flow of traffic.worstCase.length === 0 ? traffic.flows : []) {
        const fault = this.faultOfSource(flow);
        if (fault) return fault;
      }
    }
    // A link that is exactly full still has a worst case.
    return isOverloaded(queue, (aggregate) => sustainedBps(aggregate) * (1 - RATE_ROUNDING))
      ? `Link \`${name}\` is overloaded in the worst case.`
      : null;
  }

  private faultOfSource(flow: Flow): string | null {
    const { tail, buckets } = sourceOf(flow);
    if ((this.takesTails && tail) || buckets.length > 0) return null;
    return `Flow \`${flow.name}\` has ${flow.traffic.kind} traffic, which has no ${this.needed}.`;
  }

  private get needed(): string {
    return this.takesTails ? "worst case and no stated exponential tail" : "worst case";
  }
}

function sustainedBps({ traffic }: Aggregate): number {
  return (
    traffic.worstCase.at(-1)?.rateBps ??
    [...traffic.flows].reduce((sum, flow) => sum + sustainedBucketOf(flow).rateBps, 0)
  );
}

export function worstCaseObstacles(): ObstacleSearch {
  return new ObstacleSearch(false);
}

export function tailObstacles(): ObstacleSearch {
  return new ObstacleSearch(true);
}

/** For a flow that met no obstacle, and has no bound all the same. */
export function unsettledNote(flow: Flow): string {
  return `No finite bound was found on the traffic that meets flow \`${flow.name}\`: at this load, bursts round a cycle or classes that share a link upstream do not settle.`;
}
