import type { Link } from "../../../network/link.js";
import type { NetworkView } from "../../network-view.js";
import { Budgets, BudgetStages } from "../../queues/budgets.js";
import { type Input, type LeftoverByInput, leftoversByInput, type Measure } from "../../queues/inputs.js";
import type { Aggregate, Queue } from "../../queues/port.js";
import type { QueueGraph } from "../../queues/queue-graph.js";
import { hasConstantService } from "../../service.js";
import { type ArrivalCurve, jittered, lowestOf, scaledBucket, sumOf } from "../../traffic/arrival-curve.js";
import { atMostAt, horizontalDeviation, type LeftoverCurve, verticalDeviation } from "./deviation.js";

/** TFA's bounds on every queue. A flow's queue at hop h is `network.queues.streamsOf(flow)[h].queue`. */
export class WorstCaseBudgets extends BudgetStages {
  /** In seconds, without propagation. Infinity where there is no worst case. */
  readonly delays: Budgets;
  /** In bits. */
  readonly backlogs: Budgets;

  constructor(graph: QueueGraph, slack: number) {
    super();
    this.delays = this.addStage(new Budgets(graph, (queue) => this.need(queue, "delay"), slack, true));
    this.backlogs = this.addStage(
      new Budgets(graph, (queue) => this.need(queue, "backlog"), slack, false),
      this.delays,
    );
    this.settle([]);
  }

  private need(queue: Queue, measure: Measure): number {
    const { link } = queue.port;
    if (!hasConstantService(link)) return Infinity;
    const bounds = leftoversByInput(queue, measure).map((service) => {
      const [arrivals, leftover] = [this.arrivals(service.inOrder), this.leftoverCurve(link, service)];
      if (measure === "backlog") return verticalDeviation(arrivals, leftover);
      // A shaper paces only the starts of packets: the last one leaves at the link's rate, unless the link can stall.
      const lastBits = service.idleSlopeBps && link.latencySeconds === 0 ? leastWireBitsIn(queue) : 0;
      const before =
        lastBits === 0
          ? arrivals
          : arrivals.map((one) => ({ ...one, burstBits: Math.max(one.burstBits - lastBits, 0) }));
      return horizontalDeviation(before, leftover) + lastBits / link.rateBps;
    });
    return Math.min(...bounds);
  }

  private leftoverCurve(link: Link, service: LeftoverByInput): LeftoverCurve {
    const { share, crossWeight, blockingBits, idleSlopeBps } = service;
    const rateBps = share * link.rateBps;
    const deficitBits = rateBps * link.latencySeconds + blockingBits;
    const overtaking = this.arrivals(service.overtaking);
    if (!idleSlopeBps)
      return { rateBps, deficitBits, overtaking: overtaking.map((one) => scaledBucket(one, crossWeight)) };
    return atMostAt(idleSlopeBps, {
      rateBps: rateBps / crossWeight,
      deficitBits: deficitBits / crossWeight,
      overtaking,
    });
  }

  private arrivals(inputs: readonly Input[]): ArrivalCurve {
    const hasNoWorstCase = ({ aggregates }: Input): boolean =>
      aggregates.some(({ traffic }) => traffic.worstCase.length === 0);
    if (inputs.some((input) => input.shaping.rateBps === Infinity && hasNoWorstCase(input))) return [];
    return sumOf(
      inputs.map((input) => {
        const { aggregates, shaping, includesHeld } = input;
        if (hasNoWorstCase(input)) return [shaping];
        const sent = sumOf(aggregates.map((aggregate) => this.arrivalsOf(aggregate, includesHeld)));
        return shaping.rateBps === Infinity ? sent : lowestOf([...sent, shaping]);
      }),
    );
  }

  /** Past a regulator, flows with a token bucket have only the jitter that they have met since. That cuts cycles. */
  private arrivalsOf(aggregate: Aggregate, includesHeld: boolean): ArrivalCurve {
    const { traffic, parent } = aggregate;
    const jitterSeconds = this.delays.jitterSecondsOf(aggregate);
    const fromSources = jittered(traffic.worstCase, jitterSeconds);
    const since = (includesHeld ? parent : aggregate)?.lastRegulated;
    if (!since) return fromSources;
    const { held, passing } = traffic.regulated;
    const parts = [
      ...(held ? [jittered([held], this.delays.jitterSecondsOf(aggregate, since))] : []),
      ...(passing ? [jittered(passing, jitterSeconds)] : []),
    ];
    return lowestOf([...fromSources, ...sumOf(parts)]);
  }
}

function leastWireBitsIn({ aggregates, port }: Queue): number {
  const payloadBits = [...aggregates].reduce(
    (least, { traffic }) => Math.min(least, traffic.summary.leastPacketBits),
    Infinity,
  );
  return payloadBits + (port.link.overheadBits ?? 0);
}

function solve(network: NetworkView): WorstCaseBudgets {
  return new WorstCaseBudgets(network.queues, 0);
}

export function worstCaseBudgets(network: NetworkView): WorstCaseBudgets {
  return network.shared(solve);
}
