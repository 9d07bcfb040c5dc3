import { type BudgetLadder, laddersOf } from "./methods/envelope/budgets.js";
import { type WorstCaseBudgets, worstCaseBudgets } from "./methods/tfa/worst-case-budgets.js";
import type { NetworkView } from "./network-view.js";

/** Where the queues' budgets come from. Each set is solved only if it is asked for. */
export interface BudgetSource {
  worstCase(): WorstCaseBudgets;
  ladder(): BudgetLadder;
}

/** The budgets of a fresh analysis, without slack. */
export function exactBudgets(network: NetworkView): BudgetSource {
  return { worstCase: () => worstCaseBudgets(network), ladder: () => laddersOf(network)[0] };
}
