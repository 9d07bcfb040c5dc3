import type { Analysis } from "../../calculus/analysis.js";
import { analyzeByBudgets } from "../../calculus/analyze-by-budgets.js";
import { analyzeUntilMet, slaOf, withSkipped } from "../../calculus/analyze.js";
import { exactBudgets } from "../../calculus/budget-source.js";
import type { Flow } from "../../network/flow.js";
import { crossTrafficLoadsOf } from "./link-loads.js";
import type { LiveNetwork } from "./live-network.js";

const HAIRS_BREADTH = 1e-3;
const ROUNDING = 1e-12;
const BY_BUDGETS = "Not run: the queues' budgets had already met the SLA. Ask for the exact analysis to see it.";

export interface Violation {
  readonly analysis: Analysis;
  readonly crossTrafficLoads: readonly number[];
}

/** The verdict of a full analysis, for as little work as reaches it. An analysis that fails is always exact. */
export function analyzeForVerdict(network: LiveNetwork, flow: Flow): Analysis {
  if (network.isStranded(flow)) return network.strandedAnalysis(flow);
  const { view, policy } = network;
  // Both read ENVELOPE's shortest window only. Each longer one takes another solution of the whole network.
  for (const precision of ["shared", "own"] as const) {
    const byBudgets = analyzeByBudgets(view, flow, slaOf(flow), policy, exactBudgets(view), precision);
    if (byBudgets.meetsSla) return withEveryMethod(network, byBudgets);
  }
  return analyzeUntilMet(view, flow, policy);
}

/** An analysis from budgets, with an entry for every method. */
export function withEveryMethod(network: LiveNetwork, byBudgets: Analysis): Analysis {
  const withDelay = byBudgets.bounds.filter(({ delaySeconds }) => delaySeconds !== null);
  return withSkipped({ ...byBudgets, bounds: withDelay }, network.policy, BY_BUDGETS);
}

export function violationOf(network: LiveNetwork, flow: Flow): Violation | null {
  const analysis = analyzeForVerdict(network, flow);
  return analysis.meetsSla ? null : { analysis, crossTrafficLoads: crossTrafficLoadsOf(network, flow) };
}

/**
 * More traffic in a flow's own queues makes it worse off if its bound rises at all, or if it has none. Traffic elsewhere
 * reaches nearly every flow of a mesh by some tiny amount, so there a hair's breadth is allowed.
 */
export function isWorse(before: Violation, after: Violation): boolean {
  const hasMoreCrossTraffic = before.crossTrafficLoads.some(
    (load, hop) => after.crossTrafficLoads[hop] > load * (1 + ROUNDING),
  );
  if (before.analysis.delaySeconds === null) return hasMoreCrossTraffic;
  const allowed = 1 + (hasMoreCrossTraffic ? ROUNDING : HAIRS_BREADTH);
  const rose = (figure: "delaySeconds" | "meanDelaySeconds"): boolean =>
    (after.analysis[figure] ?? Infinity) > (before.analysis[figure] ?? Infinity) * allowed;
  return rose("delaySeconds") || (before.analysis.sla.maxMeanDelaySeconds !== null && rose("meanDelaySeconds"));
}

/** Higher is worse. */
export function severityOf({ delayAtLeastSeconds, delaySeconds, sla }: Analysis): number {
  return Math.min((delayAtLeastSeconds ?? delaySeconds ?? Infinity) / sla.maxDelaySeconds, Number.MAX_VALUE);
}
