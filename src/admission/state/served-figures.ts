import type { Analysis } from "../../calculus/analysis.js";
import { analyzeFlow } from "../../calculus/analyze.js";
import { exactBudgets } from "../../calculus/budget-source.js";
import { compareNames } from "../../network/compare-names.js";
import { type Flow, linkNamesOf } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import { against, type LinkStatus, type Margin, type MarginFilter, marginOf, type MarginPage } from "../status.js";
import type { CachedBudgets } from "./cached-budgets.js";
import { linkStatusOf } from "./link-status.js";
import type { LiveNetwork } from "./live-network.js";
import { analyzeForVerdict, withEveryMethod } from "./violations.js";

type Effort = "exhaustive" | "lean" | "verdict";

/** The bounds, margins and link statuses that readers are served, remembered until it changes. */
export class ServedFigures {
  private readonly analyses: Record<Effort, Map<Flow, Analysis>> = {
    exhaustive: new Map(),
    lean: new Map(),
    verdict: new Map(),
  };
  private readonly statuses = new Map<string, LinkStatus>();

  constructor(
    private readonly network: LiveNetwork,
    private readonly budgets: CachedBudgets,
  ) {}

  analysis(flow: Flow, exact: boolean): Analysis {
    if (exact || this.network.isSmall) return this.computed(flow, "exhaustive");
    return this.budgets.covered.has(flow)
      ? withEveryMethod(this.network, this.budgets.analysis(flow))
      : this.computed(flow, "verdict");
  }

  margin(flow: Flow): Margin {
    const { isSmall } = this.network;
    const covered = isSmall ? undefined : this.budgets.covered.get(flow);
    if (covered) {
      const { delaySeconds, maxDelaySeconds } = covered;
      return {
        flowName: flow.name,
        meetsSla: true,
        delaySeconds,
        ...against(delaySeconds, maxDelaySeconds),
        exact: false,
      };
    }
    const analysis = this.computed(flow, isSmall ? "lean" : "verdict");
    const { meetsSla, delaySeconds, exact } = analysis;
    return { flowName: flow.name, meetsSla, delaySeconds, ...marginOf(analysis), exact };
  }

  margins(filter: MarginFilter, first: number, offset: number): MarginPage {
    const { isSmall, flows } = this.network;
    const { covered, uncovered } = this.budgets;
    const tightest = new TightestFlows(filter, offset + first);
    if (!isSmall && !filter.violatedOnly) {
      covered.forEach(({ delaySeconds, maxDelaySeconds }, flow) => {
        const seconds = maxDelaySeconds - delaySeconds;
        if (tightest.concerns(flow)) tightest.offer(flow, seconds, seconds / maxDelaySeconds);
      });
    }
    for (const flow of isSmall && !filter.violatedOnly ? flows.values() : uncovered) {
      if (!flow.sla || !tightest.concerns(flow)) continue;
      if (filter.violatedOnly && this.computed(flow, "verdict").meetsSla) continue;
      const { marginSeconds, marginShare } = this.margin(flow);
      tightest.offer(flow, marginSeconds ?? -Infinity, marginShare ?? -Infinity);
    }
    const page = tightest.flows().slice(offset);
    return { margins: page.map((flow) => this.margin(flow)), totalCount: tightest.count };
  }

  linkStatus(link: Link, violationProbability: number): LinkStatus {
    const known = this.statuses.get(link.name);
    if (known?.violationProbability === violationProbability) return known;
    const { view, isSmall } = this.network;
    const source = isSmall ? exactBudgets(view) : this.budgets.source;
    const status = linkStatusOf(this.network, link, source, violationProbability);
    this.statuses.set(link.name, status);
    return status;
  }

  private computed(flow: Flow, effort: Effort): Analysis {
    const { network } = this;
    const analysis =
      this.analyses[effort].get(flow) ??
      (effort === "verdict" || network.isStranded(flow)
        ? analyzeForVerdict(network, flow)
        : analyzeFlow(network.view, flow, network.policy, effort));
    this.analyses[effort].set(flow, analysis);
    return analysis;
  }
}

/** Counts the flows that pass a filter and keeps the tightest, without sorting them all. */
class TightestFlows {
  count = 0;
  private kept: { flow: Flow; key: number }[] = [];
  private cutoff = Infinity;

  constructor(
    private readonly filter: MarginFilter,
    private readonly wanted: number,
  ) {}

  /** Whether the flow passes the parts of the filter that need no bound. */
  concerns(flow: Flow): boolean {
    const { link, slaTarget } = this.filter;
    return (link == null || linkNamesOf(flow).includes(link)) && (slaTarget == null || flow.slaTarget === slaTarget);
  }

  offer(flow: Flow, seconds: number, share: number): void {
    const { belowSeconds, belowShare, orderBy } = this.filter;
    if (seconds >= (belowSeconds ?? Infinity) || share >= (belowShare ?? Infinity)) return;
    this.count++;
    const key = Math.max(orderBy === "SHARE" ? share : seconds, -Number.MAX_VALUE);
    if (key <= this.cutoff && this.kept.push({ flow, key }) > 2 * this.wanted) {
      this.trim();
      this.cutoff = this.kept.at(-1)?.key ?? -Infinity;
    }
  }

  /** The tightest first. */
  flows(): Flow[] {
    this.trim();
    return this.kept.map(({ flow }) => flow);
  }

  private trim(): void {
    this.kept = this.kept.sort((a, b) => a.key - b.key || compareNames(a.flow.name, b.flow.name)).slice(0, this.wanted);
  }
}
