import type { Sla } from "../network/sla.js";
import type { BudgetSource } from "./budget-source.js";
import { FlowBounds } from "./methods/envelope/flow-bounds.js";
import type { Receiver } from "./receiver.js";

/** The share of the violation probability that goes to overflow, where it cannot be ruled out. */
const OVERFLOW_SHARE = 0.5;

export interface Overflow {
  /** A bound on the probability of loss on the path, in the sense of the SLA's guarantee, unless `link` is set. */
  readonly probability: number;
  /** A link whose buffer may overflow more often than the SLA allows. */
  readonly link: string | null;
}

export const NO_OVERFLOW: Overflow = { probability: 0, link: null };

export function overflowOf(receiver: Receiver, sla: Sla, source: BudgetSource): Overflow {
  const finite = receiver.path.map(({ queue }) => queue).filter(({ bufferBits }) => bufferBits < Infinity);
  const atRisk = finite.filter((queue) => source.worstCase().backlogs.of(queue) > queue.bufferBits);
  if (atRisk.length === 0) return NO_OVERFLOW;

  const probability = OVERFLOW_SHARE * sla.violationProbability;
  const bounds = new FlowBounds(receiver, [source.ladder()], "shared");
  const budgets = bounds.backings({ ...sla, violationProbability: probability }).at(0)?.budgets;
  const reachesLastHop = receiver.path.slice(0, -1).every(({ queue }) => budgets && budgets.near.of(queue) < Infinity);
  const overflowing = atRisk.find(
    (queue) => !budgets || !reachesLastHop || budgets.backlogs.of(queue) > queue.bufferBits,
  );
  return { probability, link: overflowing?.port.link.name ?? null };
}

/** The SLA that is left for the packets that get through. */
export function slaAfter(overflow: Overflow, sla: Sla): Sla {
  return { ...sla, violationProbability: sla.violationProbability - overflow.probability };
}
