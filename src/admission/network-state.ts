import type { Analysis, ViolationCurve } from "../calculus/analysis.js";
import { violationCurves } from "../calculus/curves.js";
import { total } from "../calculus/numerics/total.js";
import { DEFAULT_POLICY, type Policy } from "../calculus/policy.js";
import type { Flow } from "../network/flow.js";
import { type Link, meanServiceRateBps } from "../network/link.js";
import type { Network } from "../network/network.js";
import { wireRateBps } from "./carrying.js";
import type { Change, Judgement, WorstReceiver } from "./change.js";
import { CachedBudgets } from "./state/cached-budgets.js";
import { rejectEarly } from "./state/early-rejection.js";
import { judgeChange } from "./state/judge-change.js";
import { LiveNetwork, touchesOnlyFlows } from "./state/live-network.js";
import { excessOf, overCeiling } from "./state/load-limits.js";
import { worstReceiverOf } from "./state/receivers.js";
import { ServedFigures } from "./state/served-figures.js";
import { type Violation, violationOf } from "./state/violations.js";
import type { LinkStatus, Margin, MarginFilter, MarginPage } from "./status.js";
import { requestWarnings } from "./warnings/request.js";
import { trafficWarnings } from "./warnings/traffic.js";

/** Takes the network's flows as admitted, whether or not they meet their SLAs. */
export function createNetworkState({ links, flows }: Network, policy: Policy = DEFAULT_POLICY): NetworkState {
  return new NetworkState(new LiveNetwork(new Map(links.map((link) => [link.name, link])), flows, policy));
}

/**
 * One topology's admitted set. Verdicts depend only on that set, not on the order in which it was built. Most changes
 * are judged by cached budgets, and the rest by a full analysis.
 */
export class NetworkState {
  private budgets: CachedBudgets;
  private figures: ServedFigures;
  /** Null until they are next needed. */
  private knownViolations: ReadonlyMap<string, Violation> | null = null;
  private changedSinceAsked = true;

  constructor(private network: LiveNetwork) {
    this.budgets = new CachedBudgets(network);
    this.figures = new ServedFigures(network, this.budgets);
  }

  get links(): ReadonlyMap<string, Link> {
    return this.network.links;
  }

  get flows(): ReadonlyMap<string, Flow> {
    return this.network.flows;
  }

  get policy(): Policy {
    return this.network.policy;
  }

  /** Makes a change unjudged: a release, a failure, or one that was judged elsewhere. */
  apply(change: Change): void {
    const rebuilt = this.network.keepsPorts(change) ? null : this.network.rebuiltWith(change);
    if (rebuilt) return this.moveTo(rebuilt, new CachedBudgets(rebuilt), null);
    const swap = this.network.swapFor(change);
    this.network.swap(swap);
    this.budgets.note(swap);
    this.budgets.note({ removed: [], added: this.network.switchLinks(change.setLinks ?? []) });
    this.moveTo(this.network, this.budgets, null);
  }

  /** Judges a change, and leaves the state as it was. */
  judge(change: Change): Judgement {
    const excess = excessOf(this.network, change);
    const judgement = this.withDelaysBefore(this.decide(change, "judge"));
    return excess ? { ...judgement, fits: false, excess, warnings: [] } : judgement;
  }

  /** The same verdict without the reasoning, which is quicker. */
  fits(change: Change): boolean {
    return !excessOf(this.network, change) && this.decide(change, "verdict").fits;
  }

  /** Judges a change, and makes it if it fits. If `brief`, a flow that fits gets the first bound that shows it. */
  tryApply(change: Change, brief = false): Judgement {
    if (excessOf(this.network, change)) return this.judge(change);
    return this.withDelaysBefore(this.decide(change, "apply", brief));
  }

  /** Whether a link has room for the flow under the policy's ceiling, in place of any admitted flow of its name. */
  hasRoomFor(flow: Flow, link: Link): boolean {
    return (
      this.policy.maxLoad === undefined || !overCeiling(this.network, link, this.network.swapFor({ setFlows: [flow] }))
    );
  }

  /** The mean load of the link of this name, if it were as given. */
  loadAs(link: Link): number {
    const flows = [...(this.network.view.queues.ports.get(link.name)?.flows ?? [])];
    return total(flows, (flow) => wireRateBps(link, flow)) / meanServiceRateBps(link);
  }

  /** What a decision would warn of, for a flow that is in place. */
  warnings(flow: Flow, analysis: Analysis | null): string[] {
    const ofTraffic = this.network.isStranded(flow) ? [] : trafficWarnings(this.network, flow, analysis, null);
    return [...requestWarnings(flow, this.links), ...ofTraffic];
  }

  /** Null for a flow without an SLA. In a large network it may come from the cached budgets unless `exact` is set. */
  analysis(flowName: string, exact = false): Analysis | null {
    const flow = this.flows.get(flowName);
    return flow?.sla ? this.figures.analysis(flow, exact) : null;
  }

  /** For the analysis of an admitted flow. Null unless that has several paths. */
  worstReceiver(analysis: Analysis): WorstReceiver | null {
    return worstReceiverOf(this.network, analysis);
  }

  curves(flowName: string): ViolationCurve[] {
    const flow = this.flows.get(flowName);
    return flow?.sla && !this.network.isStranded(flow) ? violationCurves(this.network.view, flow, this.policy) : [];
  }

  /** Null for a flow without an SLA. */
  margin(flowName: string): Margin | null {
    const flow = this.flows.get(flowName);
    return flow?.sla ? this.figures.margin(flow) : null;
  }

  /** Tightest first. */
  margins(filter: MarginFilter, first: number, offset = 0): MarginPage {
    return this.figures.margins(filter, first, offset);
  }

  /** The flows whose served bound has moved since the last call; null if any may have. */
  takeMovedFlows(): string[] | null {
    if (!this.changedSinceAsked) return [];
    this.changedSinceAsked = false;
    return this.network.isSmall ? null : (this.budgets.takeMoved()?.map(({ name }) => name) ?? null);
  }

  linkStatuses(violationProbability: number, links: readonly string[] = [...this.links.keys()]): LinkStatus[] {
    const known = links.flatMap((name) => this.links.get(name) ?? []);
    return known.map((link) => this.figures.linkStatus(link, violationProbability));
  }

  private decide(
    change: Change,
    purpose: "verdict" | "judge" | "apply",
    brief = purpose === "verdict",
  ): Judgement<Analysis> {
    const reasoned = purpose !== "verdict";
    const violations = new Map(this.violations());
    const swap = this.network.swapFor(change);
    const rejection = touchesOnlyFlows(change) && rejectEarly(this.network, this.budgets, swap, reasoned);
    if (rejection) return rejection;

    const rebuilt = this.network.rebuiltWith(change);
    const budgets = rebuilt ? new CachedBudgets(rebuilt) : this.budgets;
    const tentative = rebuilt ? budgets.asTentative(swap) : budgets.swapTentatively(swap);
    let keep = false;
    try {
      const judgement = judgeChange(tentative, violations, { reasoned, brief });
      keep = purpose === "apply" && judgement.fits;
      if (keep) {
        for (const { name } of swap.removed) violations.delete(name);
        // On new links a violated flow may have recovered without being looked at.
        this.moveTo(tentative.network, budgets, rebuilt ? null : violations);
      }
      return judgement;
    } finally {
      tentative.resolve(keep);
    }
  }

  /** A change with conflicts has been taken back by now, so the margins are those from before it. */
  private withDelaysBefore(judgement: Judgement<Analysis>): Judgement {
    const conflicts = judgement.conflicts.map((after) => ({
      after,
      delayBeforeSeconds: this.margin(after.flowName)?.delaySeconds ?? null,
    }));
    return { ...judgement, conflicts };
  }

  private violations(): ReadonlyMap<string, Violation> {
    return (this.knownViolations ??= new Map(
      [...this.budgets.uncovered].flatMap((flow) => {
        const violation = violationOf(this.network, flow);
        return violation ? [[flow.name, violation]] : [];
      }),
    ));
  }

  private moveTo(
    network: LiveNetwork,
    budgets: CachedBudgets,
    violations: ReadonlyMap<string, Violation> | null,
  ): void {
    this.network = network;
    this.budgets = budgets;
    this.figures = new ServedFigures(network, budgets);
    this.knownViolations = violations;
    this.changedSinceAsked = true;
  }
}
