import type { Analysis } from "../../calculus/analysis.js";
import { analyzeFlow } from "../../calculus/analyze.js";
import { compareNames } from "../../network/compare-names.js";
import { type Flow, linkNamesOf } from "../../network/flow.js";
import type { Judgement } from "../change.js";
import { trafficWarnings } from "../warnings/traffic.js";
import { assumedSizeOf } from "./assumed-sizes.js";
import type { TentativeChange } from "./cached-budgets.js";
import { causesOf } from "./link-loads.js";
import type { LiveNetwork } from "./live-network.js";
import { worstReceiverOf } from "./receivers.js";
import { analyzeForVerdict, isWorse, severityOf, type Violation, violationOf, withEveryMethod } from "./violations.js";

const MAX_CONFLICTS = 25;
/** In a large network, how many more flows are looked at once the verdict is settled. */
const LOOKS_AFTER_VERDICT = 10;
/** A request for more flows than this gets no figures beyond those that decide. */
const MAX_DETAILED_FLOWS = 4;

/**
 * Judges the requested flows, then those at risk. Without `reasoned` it stops as soon as the verdict is known, and only
 * `fits` can be relied on. It brings `violations` up to date, wholly so only if the change fits.
 */
export function judgeChange(
  change: TentativeChange,
  violations: Map<string, Violation>,
  { reasoned, brief }: { reasoned: boolean; brief: boolean },
): Judgement<Analysis> {
  const { network, added, boundOf } = change;
  const requested = added.filter(({ sla }) => sla).map((flow) => analyzeRequested(change, flow, brief));
  const ownFits = requested.every(({ meetsSla }) => meetsSla) && !added.some((flow) => network.isStranded(flow));
  const looksAfterVerdict = !reasoned ? 0 : network.isSmall ? Infinity : LOOKS_AFTER_VERDICT;
  const others = findConflicts(change, violations, ownFits, looksAfterVerdict);
  const judgement = conclude(network, added, { ...others, requested, fits: ownFits && others.conflicts.length === 0 });
  if (!reasoned || !judgement.fits || added.length !== 1) return judgement;
  return { ...judgement, warnings: trafficWarnings(network, added[0], requested.at(0) ?? null, boundOf) };
}

/** Puts the worst conflict first, and finds the links that weigh on the flow that decided. */
export function conclude(
  network: LiveNetwork,
  added: readonly Flow[],
  found: Pick<Judgement<Analysis>, "fits" | "requested" | "conflicts" | "conflictsTruncated">,
): Judgement<Analysis> {
  const conflicts = found.conflicts.toSorted(
    (a, b) => severityOf(b) - severityOf(a) || compareNames(a.flowName, b.flowName),
  );
  const deciding =
    found.requested.find(({ meetsSla }) => !meetsSla) ?? conflicts.at(0) ?? found.requested.at(0) ?? null;
  const flow = deciding ? network.flows.get(deciding.flowName) : added.at(0);
  return {
    ...found,
    conflicts: conflicts.slice(0, MAX_CONFLICTS),
    conflictsTruncated: found.conflictsTruncated || conflicts.length > MAX_CONFLICTS,
    ...causesOf(network, flow, deciding),
    worstReceiver: deciding && worstReceiverOf(network, deciding),
    assumedSize: added.length > 0 ? assumedSizeOf(network, added[0]) : null,
    excess: null,
    warnings: [],
  };
}

function analyzeRequested({ network, added, byBudgets }: TentativeChange, flow: Flow, brief: boolean): Analysis {
  if (!brief && network.isSmall && !network.isStranded(flow)) {
    return analyzeFlow(network.view, flow, network.policy, added.length <= MAX_DETAILED_FLOWS ? "detailed" : "lean");
  }
  const analysis = byBudgets(flow);
  return analysis.meetsSla ? withEveryMethod(network, analysis) : analyzeForVerdict(network, flow);
}

function findConflicts(
  { network, added, flowsAtRisk, byBudgets }: TentativeChange,
  violations: Map<string, Violation>,
  ownFits: boolean,
  looksAfterVerdict: number,
): Pick<Judgement<Analysis>, "conflicts" | "conflictsTruncated"> {
  const conflicts: Analysis[] = [];
  let looksLeft = looksAfterVerdict;
  let cutShort = false;
  const solved = new Set(ownFits ? [] : added.map(({ sla }) => sla?.violationProbability));
  for (const flow of likeliestFirst(flowsAtRisk, added, byBudgets)) {
    const isSettled = !ownFits || conflicts.length > 0;
    // Each further probability would take another solution of the whole network.
    const probability = flow.sla?.violationProbability;
    if (isSettled && (looksLeft === 0 || (looksLeft < Infinity && !solved.has(probability)))) {
      cutShort = true;
      continue;
    }
    if (isSettled) looksLeft--;
    solved.add(probability);
    const [before, after] = [violations.get(flow.name), violationOf(network, flow)];
    if (after && (!before || isWorse(before, after))) conflicts.push(after.analysis);
    if (after) violations.set(flow.name, after);
    else violations.delete(flow.name);
  }
  return { conflicts, conflictsTruncated: cutShort };
}

/** Of flows that look equally bad, those that share the most links with the new traffic come first. */
function likeliestFirst(
  flowsAtRisk: readonly Flow[],
  added: readonly Flow[],
  byBudgets: (flow: Flow) => Analysis,
): Flow[] {
  const links = new Set(added.flatMap(linkNamesOf));
  return flowsAtRisk
    .map((flow) => ({
      flow,
      severity: severityOf(byBudgets(flow)),
      shared: linkNamesOf(flow).filter((name) => links.has(name)).length,
    }))
    .sort((a, b) => b.severity - a.severity || b.shared - a.shared)
    .map(({ flow }) => flow);
}
