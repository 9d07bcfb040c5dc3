import type { NetworkView } from "../../network-view.js";
import { Budgets, BudgetStages } from "../../queues/budgets.js";
import { type Input, leftoversByInput, type Measure } from "../../queues/inputs.js";
import type { Queue } from "../../queues/port.js";
import type { QueueGraph } from "../../queues/queue-graph.js";
import { hasConstantService } from "../../service.js";
import { type ArrivalCurve, jittered, lowestOf, sumOf } from "../../traffic/arrival-curve.js";
import { horizontalDeviation, verticalDeviation } from "./deviation.js";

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
    const deviation = measure === "delay" ? horizontalDeviation : verticalDeviation;
    const bounds = leftoversByInput(queue, measure).map(({ inOrder, overtaking, share, blockingBits }) => {
      const rateBps = share * link.rateBps;
      const deficitBits = rateBps * link.latencySeconds + blockingBits;
      return deviation(this.arrivals(inOrder), { rateBps, deficitBits, overtaking: this.arrivals(overtaking) });
    });
    return Math.min(...bounds);
  }

  private arrivals(inputs: readonly Input[]): ArrivalCurve {
    const hasNoWorstCase = ({ aggregates }: Input): boolean =>
      aggregates.some(({ traffic }) => traffic.worstCase.length === 0);
    if (inputs.some((input) => input.lineRateBps === Infinity && hasNoWorstCase(input))) return [];
    return sumOf(
      inputs.map((input) => {
        const line = { burstBits: input.largestPacketBits, rateBps: input.lineRateBps };
        if (hasNoWorstCase(input)) return [line];
        const sent = sumOf(
          input.aggregates.map((one) => jittered(one.traffic.worstCase, this.delays.jitterSecondsOf(one))),
        );
        return line.rateBps === Infinity ? sent : lowestOf([...sent, line]);
      }),
    );
  }
}

function solve(network: NetworkView): WorstCaseBudgets {
  return new WorstCaseBudgets(network.queues, 0);
}

export function worstCaseBudgets(network: NetworkView): WorstCaseBudgets {
  return network.shared(solve);
}
