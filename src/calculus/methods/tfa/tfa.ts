import type { Flow } from "../../../network/flow.js";
import type { Finding, Method } from "../../method.js";
import { total } from "../../numerics/total.js";
import { addUpHops } from "../../queues/add-up-hops.js";
import type { Aggregate } from "../../queues/port.js";
import { type Obstacle, whyUnbounded } from "../../queues/why-unbounded.js";
import { hasConstantService } from "../../service.js";
import { sourceOf } from "../../traffic/source-of.js";
import { type WorstCaseBudgets, worstCaseBudgets } from "./worst-case-budgets.js";

const NO_WORST_CASE: Obstacle = {
  ofLink: (link) =>
    hasConstantService(link) ? null : `Link \`${link.name}\` has random service, so it has no worst case.`,
  inAggregate: (aggregate) => aggregate.traffic.worstCase.length === 0,
  ofFlow: (flow: Flow) =>
    sourceOf(flow).buckets.length > 0
      ? null
      : `Flow \`${flow.name}\` has ${flow.traffic.kind} traffic, which has no worst case.`,
  rateBps: (aggregate) => aggregate.traffic.worstCase.at(-1)?.rateBps ?? Infinity,
  overload: "may get more traffic than it can send, in the worst case",
};

export const tfa: Method = {
  name: "TFA",
  coversBuffers: false,
  coversOverhead: true,
  evaluate({ network, path, sla }): Finding {
    const budgets = worstCaseBudgets(network);
    const finding = worstCaseFinding(budgets, path, sla.maxDelaySeconds);
    return finding.delaySeconds === Infinity ? { note: whyUnbounded(path, budgets.delays, NO_WORST_CASE) } : finding;
  },
};

export function worstCaseFinding(
  budgets: WorstCaseBudgets,
  aggregates: readonly Aggregate[],
  maxDelaySeconds: number,
): Finding {
  const { delaySeconds, hops } = addUpHops(aggregates, ({ queue }) => budgets.delays.of(queue));
  const backlogBits = total(aggregates, ({ queue }) => budgets.backlogs.of(queue));
  return {
    delaySeconds,
    hops,
    backlogBits,
    violationProbability: delaySeconds <= maxDelaySeconds ? 0 : null,
    meanDelaySeconds: delaySeconds,
    meanBacklogBits: backlogBits,
    note: "A worst case: no packet is ever later.",
  };
}
