import type { Analysis } from "../../calculus/analysis.js";
import { analyzeByBudgets } from "../../calculus/analyze-by-budgets.js";
import { analyzeUntilMet, slaOf, withSkipped } from "../../calculus/analyze.js";
import { exactBudgets } from "../../calculus/budget-source.js";
import { receiversOf } from "../../calculus/receiver.js";
import type { Flow } from "../../network/flow.js";
import { crossTrafficLoadOf } from "./link-loads.js";
import type { LiveNetwork } from "./live-network.js";
import { allowedDelaySeconds } from "./receivers.js";

const HAIRS_BREADTH = 1e-3;
const ROUNDING = 1e-12;
const BY_BUDGETS = "Not run: the queues' budgets had already met the SLA. Ask for the exact analysis to see it.";

export interface Violation {
  readonly analysis: Analysis;
  /** One for each of the flow's paths. */
  readonly receivers: readonly ReceiverStanding[];
}

interface ReceiverStanding {
  /** Infinity if it has no bound. */
  readonly delaySeconds: number;
  readonly leastDelaySeconds: number;
  /** For each hop. Empty if the flow is stranded. */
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
  if (analysis.meetsSla) return null;
  const reached = network.isStranded(flow) ? [] : receiversOf(network.view, flow);
  const receivers = analysis.receivers.map(({ delaySeconds }, index) => ({
    delaySeconds: delaySeconds ?? Infinity,
    leastDelaySeconds: reached.at(index)?.leastDelaySeconds ?? 0,
    crossTrafficLoads: reached.at(index)?.path.map(({ queue }) => crossTrafficLoadOf(queue)) ?? [],
  }));
  return { analysis, receivers };
}

/**
 * More traffic in a flow's own queues makes it worse off if its bound rises at all, or if it has none. Traffic elsewhere
 * reaches nearly every flow of a mesh by some tiny amount, so there a hair's breadth is allowed. Each receiver counts by
 * itself: one that is late already is no licence to make another late.
 */
export function isWorse(before: Violation, after: Violation): boolean {
  const { sla, meanDelaySeconds } = after.analysis;
  const missesMean = (meanDelaySeconds ?? Infinity) > (sla.maxMeanDelaySeconds ?? Infinity);
  return before.receivers.some((was, index) => {
    const is = after.receivers[index];
    const hasMoreCrossTraffic = was.crossTrafficLoads.some(
      (load, hop) => is.crossTrafficLoads[hop] > load * (1 + ROUNDING),
    );
    if (was.delaySeconds === Infinity) return hasMoreCrossTraffic;
    const rose = (from: number, to: number): boolean =>
      to > from * (1 + (hasMoreCrossTraffic ? ROUNDING : HAIRS_BREADTH));
    const isLate = (one: ReceiverStanding): boolean => one.delaySeconds > allowedDelaySeconds(sla, one);
    const jitterOf = (one: ReceiverStanding): number => one.delaySeconds - one.leastDelaySeconds;
    const missesJitter = jitterOf(is) > (sla.maxJitterSeconds ?? Infinity);
    return (
      (isLate(is) && !isLate(was)) ||
      ((is.delaySeconds > sla.maxDelaySeconds || missesMean) && rose(was.delaySeconds, is.delaySeconds)) ||
      (missesJitter && rose(jitterOf(was), jitterOf(is))) ||
      (missesMean && rose(before.analysis.meanDelaySeconds ?? Infinity, meanDelaySeconds ?? Infinity))
    );
  });
}

/** The larger of the bound and the jitter, each over its limit. Higher is worse. */
export function severityOf({ delayAtLeastSeconds, delaySeconds, jitterSeconds, sla }: Analysis): number {
  // An early rejection knows that a limit is passed, but not how much jitter there is.
  const ofJitter = delayAtLeastSeconds === undefined ? (jitterSeconds ?? 0) / (sla.maxJitterSeconds ?? Infinity) : 1;
  const ofDelay = (delayAtLeastSeconds ?? delaySeconds ?? Infinity) / sla.maxDelaySeconds;
  return Math.min(Math.max(ofDelay, ofJitter), Number.MAX_VALUE);
}
