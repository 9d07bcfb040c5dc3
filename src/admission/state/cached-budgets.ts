import type { Analysis } from "../../calculus/analysis.js";
import { analyzeByBudgets } from "../../calculus/analyze-by-budgets.js";
import { slaOf } from "../../calculus/analyze.js";
import { type BudgetSource, exactBudgets } from "../../calculus/budget-source.js";
import { BudgetLadder } from "../../calculus/methods/envelope/budgets.js";
import { WorstCaseBudgets } from "../../calculus/methods/tfa/worst-case-budgets.js";
import type { BudgetStages } from "../../calculus/queues/budgets.js";
import { receiversOf } from "../../calculus/receiver.js";
import type { Flow } from "../../network/flow.js";
import type { FlowSwap, LiveNetwork } from "./live-network.js";
import { allowedDelaySeconds } from "./receivers.js";

export const SLACKS = [0.25, 0.1, 0.02];
/** Slack compounds along paths and over stages, to about this many times itself. */
const COMPOUNDING = 5;
const LEAST_RELEASES_BEFORE_RENEWAL = 64;

/** A covered flow's bound. Its limit is beside it, so that a search for the tightest need not touch the flows. */
interface CoveredBound {
  readonly delaySeconds: number;
  readonly maxDelaySeconds: number;
}

/** A change that is in place but not yet judged. It must be resolved before anything else changes. */
export interface TentativeChange extends FlowSwap {
  readonly network: LiveNetwork;
  /** The other flows that the budgets do not cover, and whose bound the change may have moved. */
  readonly flowsAtRisk: readonly Flow[];
  byBudgets(flow: Flow): Analysis;
  /** The delay bound of a flow that was covered before the change, which takes no work. */
  boundOf(flow: Flow): number | undefined;
  resolve(keep: boolean): void;
}

/**
 * Budgets with slack, kept from one change to the next. A new flow has to fit the budgets on its own path; while it does,
 * no other flow's bound moves. A flow whose SLA these budgets meet is covered, and a full analysis would agree.
 * They are brought up to date only when they are read.
 */
export class CachedBudgets {
  private slack = SLACKS[0];
  private isExpired = true;
  private envelopes!: BudgetLadder;
  private worstCases: WorstCaseBudgets | null = null;
  private readonly solved: BudgetSource = {
    worstCase: () => (this.worstCases ??= new WorstCaseBudgets(this.network.view.queues, this.slack)),
    ladder: () => this.envelopes,
  };
  private coveredFlows = new Map<Flow, CoveredBound>();
  private uncoveredFlows = new Set<Flow>();
  /** In the network, but not yet in the budgets. */
  private readonly unseen = new Set<Flow>();
  private releases = 0;
  private moved: Set<Flow> | null = null;

  constructor(private readonly network: LiveNetwork) {}

  get covered(): ReadonlyMap<Flow, CoveredBound> {
    return this.upToDate().coveredFlows;
  }

  get uncovered(): ReadonlySet<Flow> {
    return this.upToDate().uncoveredFlows;
  }

  get source(): BudgetSource {
    return this.upToDate().solved;
  }

  analysis(flow: Flow): Analysis {
    return this.upToDate().analyze(flow);
  }

  /** The flows whose bound has moved since the last call; null if any may have. */
  takeMoved(): Flow[] | null {
    const { uncovered } = this;
    const moved = this.moved && [...new Set([...this.moved, ...uncovered])];
    this.moved = new Set();
    return moved;
  }

  /** For flows that the network has swapped unjudged. Less traffic breaks no budget. */
  note({ removed, added }: FlowSwap): void {
    for (const flow of removed) {
      this.coveredFlows.delete(flow);
      this.uncoveredFlows.delete(flow);
      this.unseen.delete(flow);
      this.moved?.delete(flow);
    }
    for (const flow of added) this.unseen.add(flow);
    // Budgets never fall by themselves, so they go stale as the flows that raised them leave.
    this.releases += removed.length;
    if (this.releases > Math.max(LEAST_RELEASES_BEFORE_RENEWAL, this.network.flows.size)) this.expire(SLACKS[0]);
  }

  /** Swaps the flows in the network, and raises the budgets that they exceed. */
  swapTentatively(swap: FlowSwap): TentativeChange {
    const { network, uncovered } = this;
    network.swap(swap);
    const raise = this.raiseFor(swap.added);

    const newlyUncovered = [...raise.analyses].flatMap(([flow, { meetsSla }]) =>
      meetsSla || uncovered.has(flow) ? [] : [flow],
    );
    const swapped = new Set([...swap.removed, ...swap.added]);
    const reached = uncovered.size > 0 ? network.portsReachedBy([...swapped]) : null;
    const stillUncovered = [...uncovered].filter((flow) => network.portsOf(flow).some((port) => reached?.has(port)));
    const flowsAtRisk = [...newlyUncovered, ...stillUncovered].filter((flow) => !swapped.has(flow));

    const resolve = (keep: boolean): void => {
      if (keep) this.note({ removed: swap.removed, added: [] });
      raise.resolve(keep);
      if (!keep) network.swapBack(swap);
      else if (newlyUncovered.length + flowsAtRisk.length > 0) this.adaptSlack();
    };
    const byBudgets = (flow: Flow): Analysis => raise.analyses.get(flow) ?? this.analyze(flow);
    return { ...swap, network, flowsAtRisk, byBudgets, boundOf: this.boundOf, resolve };
  }

  /** For a network that was built anew with the swap in it, and is simply dropped if the change is not kept. */
  asTentative(swap: FlowSwap): TentativeChange {
    const added = new Set(swap.added);
    const flowsAtRisk = [...this.uncovered].filter((flow) => !added.has(flow));
    return {
      ...swap,
      network: this.network,
      flowsAtRisk,
      byBudgets: (flow) => this.analyze(flow),
      boundOf: this.boundOf,
      resolve: () => {},
    };
  }

  private readonly boundOf = (flow: Flow): number | undefined => this.coveredFlows.get(flow)?.delaySeconds;

  private upToDate(): this {
    if (!this.isExpired && this.unseen.size === 0) return this;
    if (this.isExpired) this.solve();
    else this.raiseFor([...this.unseen]).resolve(true);
    this.unseen.clear();
    return this;
  }

  private solve(): void {
    this.envelopes = new BudgetLadder(this.network.view.queues, this.slack);
    this.worstCases = null;
    this.coveredFlows = new Map();
    this.uncoveredFlows = new Set();
    this.releases = 0;
    this.moved = null;
    for (const flow of this.network.flows.values()) if (flow.sla) this.record(flow, this.analyze(flow));
    this.isExpired = false;
  }

  /** Makes room for flows that the network already holds, and bounds again each flow that this concerns. */
  private raiseFor(added: readonly Flow[]): { analyses: ReadonlyMap<Flow, Analysis>; resolve(keep: boolean): void } {
    const [worstCases, rungs] = [this.worstCases, new Map(this.envelopes.solved)];
    const allStages: BudgetStages[] = [...rungs.values(), ...(worstCases ? [worstCases] : [])];
    const ports = [...new Set(added.flatMap((flow) => this.network.portsOf(flow)))];
    const raised = allStages.flatMap((stages) => {
      stages.save();
      return [...stages.settle(ports)];
    });

    const analyses = new Map<Flow, Analysis>();
    const boundAgain = (flows: Iterable<Flow>): void => {
      for (const flow of flows) if (flow.sla && !analyses.has(flow)) analyses.set(flow, this.analyze(flow));
    };
    boundAgain(added);
    for (const port of new Set(raised.map((queue) => queue.port))) boundAgain(port.flows);
    for (const group of new Set(added.map((flow) => flow.correlationGroup))) {
      if (group !== null) boundAgain(this.network.view.queues.membersOf(group));
    }

    const resolve = (keep: boolean): void => {
      for (const stages of allStages) stages.resolve(keep);
      if (keep) return analyses.forEach((analysis, flow) => this.record(flow, analysis));
      // Budgets that were first solved in the meantime have the added flows built in.
      this.worstCases = worstCases;
      for (const rung of this.envelopes.solved.keys()) if (!rungs.has(rung)) this.envelopes.drop(rung);
    };
    return { analyses, resolve };
  }

  private analyze(flow: Flow): Analysis {
    const { network } = this;
    return network.isStranded(flow)
      ? network.strandedAnalysis(flow)
      : analyzeByBudgets(network.view, flow, slaOf(flow), network.policy, this.solved);
  }

  private record(flow: Flow, { meetsSla, delaySeconds, sla }: Analysis): void {
    this.coveredFlows.delete(flow);
    this.uncoveredFlows.delete(flow);
    if (meetsSla && delaySeconds !== null)
      this.coveredFlows.set(flow, { delaySeconds, maxDelaySeconds: sla.maxDelaySeconds });
    else this.uncoveredFlows.add(flow);
    this.moved?.add(flow);
  }

  /** After a change that needed a full analysis: if budgets with less slack, or just newer ones, would have done, use them. */
  private adaptSlack(): void {
    const { view, policy } = this.network;
    const headrooms = [...this.uncoveredFlows]
      .filter((flow) => !this.network.isStranded(flow))
      .map((flow) => {
        const { meetsSla, receivers, sla } = analyzeByBudgets(view, flow, slaOf(flow), policy, exactBudgets(view));
        if (!meetsSla) return 0;
        const ratios = receiversOf(view, flow).map((receiver, index) => {
          const fixed = receiver.propagationSeconds;
          return (allowedDelaySeconds(sla, receiver) - fixed) / ((receivers[index].delaySeconds ?? Infinity) - fixed);
        });
        return Math.min(...ratios) - 1;
      });
    const least = headrooms.reduce((a, b) => Math.min(a, b), Infinity);
    // Without releases since, the same slack would give much the same budgets again.
    const candidates = SLACKS.filter(
      (candidate) => candidate < this.slack || this.releases > LEAST_RELEASES_BEFORE_RENEWAL,
    );
    const slack = candidates.find((candidate) => candidate * COMPOUNDING <= least);
    if (slack !== undefined && least < Infinity) this.expire(slack);
  }

  private expire(slack: number): void {
    this.slack = slack;
    this.isExpired = true;
  }
}
