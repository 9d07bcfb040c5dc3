import type { Analysis } from "../calculus/analysis.js";
import type { Policy } from "../calculus/policy.js";
import { checkPath } from "../network/checks/check-path.js";
import { compareNames } from "../network/compare-names.js";
import { counted } from "../network/counted.js";
import { type Flow, linkNamesOf } from "../network/flow.js";
import { type FieldPath, InputError } from "../network/input-error.js";
import { NETWORK_LIMITS } from "../network/limits.js";
import type { Link } from "../network/link.js";
import { refusalBy } from "../network/schedulers.js";
import type { Sla } from "../network/sla.js";
import { exceeds } from "./carrying.js";
import type { Change, Conflict, DryRunOption } from "./change.js";
import { Draft } from "./draft.js";
import { accountOf } from "./explain/decision.js";
import { capitalize, listNames, quote, sentences } from "./explain/phrases.js";
import { conflictClause, missedClause } from "./explain/standing.js";
import type { NetworkState } from "./network-state.js";
import { flowsCrossing, type Move, movesOf, otherPlacements, place } from "./placements.js";

export interface NetworkEdit {
  readonly addLinks?: readonly Link[];
  /** Each replaces the link of the same name, and stays down if that one is. */
  readonly changeLinks?: readonly Link[];
  readonly removeLinks?: readonly string[];
  readonly policy?: Policy;
  /** Lets flows that asked for routing move where the edit would take their path away. */
  readonly reroute?: boolean;
}

export interface BrokenFlow {
  readonly flowName: string;
  readonly explanation: string;
  readonly delayBeforeSeconds: number | null;
  /** Null where its path would no longer exist. */
  readonly after: Analysis | null;
}

/** The outcome of an edit that is refused if it would break an admitted flow. */
export interface EditOutcome {
  readonly accepted: boolean;
  readonly explanation: string;
  /** What to store and replay. Null if the edit was refused. */
  readonly change: Change | null;
  /** The worst first. */
  readonly brokenFlows: readonly BrokenFlow[];
  readonly brokenFlowsTruncated: boolean;
  readonly moved: readonly Move[];
}

/** Makes the whole edit, or refuses it and lists the flows that it would break. */
export function editNetwork(state: NetworkState, edit: NetworkEdit, options: DryRunOption = {}): EditOutcome {
  const { addLinks = [], changeLinks = [], removeLinks = [], policy } = edit;
  checkEdit(state, addLinks, changeLinks, removeLinks);
  const setLinks = [...addLinks, ...changeLinks.map((link) => ({ ...link, down: !!state.links.get(link.name)?.down }))];
  const change: Change = { setLinks, removeLinks, policy };
  const touched = [...changeLinks.map((link) => link.name), ...removeLinks];
  const linksAfter = new Map([...state.links, ...setLinks.map((link) => [link.name, link] as const)]);
  for (const name of removeLinks) linksAfter.delete(name);
  const cut = flowsCrossing(state.flows, touched).filter((flow) => pathFault(flow, linksAfter) !== null);

  return Draft.run(state, (draft) => {
    if (edit.reroute && cut.length > 0) draft.apply({ setLinks: addLinks });
    const stuck = edit.reroute ? place(draft, cut, (flow) => otherPlacements(state, flow, touched)) : cut;
    if (stuck.length > 0) return refuseCut(stuck, linksAfter, edit);

    draft.expect(change);
    const judgement = options.dryRun ? state.judge(change) : state.tryApply(change);
    if (!judgement.fits) {
      return refused(accountOf(judgement).text, judgement.conflicts.map(brokenBy), judgement.conflictsTruncated);
    }
    const setFlows = cut.flatMap((flow) => state.flows.get(flow.name) ?? []);
    if (!options.dryRun) draft.keep();
    const outcome = accepted({ setFlows, setLinks, removeLinks, ...(policy && { policy }) }, movesOf(state, cut));
    const overfull = overfullSentence(state, policy ? [...linksAfter.values()] : setLinks, policy ?? state.policy);
    return { ...outcome, explanation: sentences(outcome.explanation, overfull) };
  });
}

/** The ceiling turns flows away, and evicts none. */
function overfullSentence(state: NetworkState, links: readonly Link[], { maxLoad }: Policy): string | null {
  if (maxLoad === undefined) return null;
  const overfull = links.filter((link) => exceeds(state.loadAs(link), maxLoad)).map(({ name }) => name);
  if (overfull.length === 0) return null;
  return `It leaves ${listNames(overfull)} loaded over \`maxLoad\`: the flows there stay, and no more are admitted.`;
}

function checkEdit(
  state: NetworkState,
  added: readonly Link[],
  changed: readonly Link[],
  removed: readonly string[],
): void {
  const seen = new Set<string>();
  const check = (name: string, field: FieldPath, mustExist: boolean): void => {
    if (seen.has(name)) throw new InputError(`The edit names the link "${name}" twice.`, field);
    seen.add(name);
    if (mustExist) linkNamed(state, name, field);
    else if (state.links.has(name))
      throw new InputError(`There is already a link named "${name}".`, field, "ALREADY_EXISTS");
  };
  added.forEach((link, index) => check(link.name, ["addLinks", String(index), "name"], false));
  changed.forEach((link, index) => check(link.name, ["changeLinks", String(index), "name"], true));
  removed.forEach((name, index) => check(name, ["removeLinks", String(index)], true));
  if (state.links.size + added.length - removed.length > NETWORK_LIMITS.links) {
    throw new InputError(`A topology may have at most ${NETWORK_LIMITS.links} links.`, ["addLinks"], "LIMIT_EXCEEDED");
  }
}

export function linkNamed(state: NetworkState, name: string, field: FieldPath): Link {
  const link = state.links.get(name);
  if (!link) throw new InputError(`There is no link named "${name}".`, field, "NOT_FOUND");
  return link;
}

/** Why the flow's path would not exist among these links. */
function pathFault(flow: Flow, links: ReadonlyMap<string, Link>): string | null {
  const missing = linkNamesOf(flow).find((name) => !links.has(name));
  if (missing !== undefined) return `Its path crosses ${quote(missing)}, which would be removed.`;
  for (const link of linkNamesOf(flow).flatMap((name) => links.get(name) ?? [])) {
    const refusal = refusalBy(link, flow);
    if (refusal) return `Its path crosses ${quote(link.name)}, which could no longer carry it: it ${refusal.why}.`;
  }
  try {
    checkPath(flow, links, []);
    return null;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

function refuseCut(flows: readonly Flow[], linksAfter: ReadonlyMap<string, Link>, edit: NetworkEdit): EditOutcome {
  const broken = flows.map((flow): BrokenFlow => ({
    flowName: flow.name,
    explanation: pathFault(flow, linksAfter) ?? "",
    delayBeforeSeconds: null,
    after: null,
  }));
  const routed = counted(flows.filter((flow) => flow.routing).length, "flow");
  const advice = edit.reroute
    ? `No other path fits ${routed} that asked for routing.`
    : `With rerouting, ${routed} could be moved if another path fits.`;
  const text = `it would take away the path of ${listNames(flows.map((flow) => flow.name))}.`;
  return refused(sentences(text, flows.some((flow) => flow.routing) && advice), broken);
}

/** Gives a new SLA to every flow that took its own from the target, unless one of them would then miss it. */
export function editSlaTarget(state: NetworkState, target: string, sla: Sla, options: DryRunOption = {}): EditOutcome {
  const flows = [...state.flows.values()].filter((flow) => flow.slaTarget === target);
  const change = { setFlows: flows.map((flow) => ({ ...flow, sla })) };
  if (flows.length === 0) return accepted(change);
  // No flow's bound depends on another's SLA, so only these flows can break. One that is violated already is no
  // reason to refuse an edit that asks no more of it.
  const needsJudging = flows.some((flow) => !flow.sla || !asksNoMore(sla, flow.sla)) && !state.fits(change);
  const missing = needsJudging ? state.judge(change).requested.filter((analysis) => !analysis.meetsSla) : [];
  if (missing.length > 0) return refuse(state, missing.sort(worstFirst));
  if (!options.dryRun) state.apply(change);
  return accepted(change);
}

function asksNoMore(sla: Sla, before: Sla): boolean {
  return (
    sla.maxDelaySeconds >= before.maxDelaySeconds &&
    (sla.maxMeanDelaySeconds ?? Infinity) >= (before.maxMeanDelaySeconds ?? Infinity) &&
    (sla.maxJitterSeconds ?? Infinity) >= (before.maxJitterSeconds ?? Infinity) &&
    sla.violationProbability === before.violationProbability &&
    sla.guarantee === before.guarantee &&
    sla.horizonSeconds === before.horizonSeconds
  );
}

function worstFirst(a: Analysis, b: Analysis): number {
  const marginOf = ({ marginSeconds, jitterSeconds, sla }: Analysis): number =>
    Math.min(marginSeconds ?? -Number.MAX_VALUE, (sla.maxJitterSeconds ?? Infinity) - (jitterSeconds ?? 0));
  return marginOf(a) - marginOf(b) || compareNames(a.flowName, b.flowName);
}

function refuse(state: NetworkState, missing: readonly Analysis[]): EditOutcome {
  const [worst, ...others] = missing;
  const text = sentences(
    `${quote(worst.flowName)} would miss the new SLA: ${missedClause(worst)}.`,
    others.length > 0 && `So would ${listNames(others.map((analysis) => analysis.flowName))}.`,
  );
  const broken = missing.map((after): BrokenFlow => ({
    flowName: after.flowName,
    explanation: `${capitalize(missedClause(after))}.`,
    delayBeforeSeconds: null,
    after,
  }));
  const outcome = refused(text, broken);
  const brokenFlows = outcome.brokenFlows.map((flow) => ({
    ...flow,
    delayBeforeSeconds: state.analysis(flow.flowName)?.delaySeconds ?? null,
  }));
  return { ...outcome, brokenFlows };
}

const MOST_BROKEN_FLOWS = 100;

function accepted(change: Change, moved: readonly Move[] = []): EditOutcome {
  return {
    accepted: true,
    explanation: sentences(
      "Accepted: it breaks no flow's SLA.",
      moved.length > 0 && `It moves ${counted(moved.length, "flow")} to another path.`,
    ),
    change,
    brokenFlows: [],
    brokenFlowsTruncated: false,
    moved,
  };
}

function refused(text: string, brokenFlows: readonly BrokenFlow[], truncated = false): EditOutcome {
  return {
    accepted: false,
    explanation: `Refused: ${text}`,
    change: null,
    brokenFlows: brokenFlows.slice(0, MOST_BROKEN_FLOWS),
    brokenFlowsTruncated: truncated || brokenFlows.length > MOST_BROKEN_FLOWS,
    moved: [],
  };
}

function brokenBy(conflict: Conflict): BrokenFlow {
  return { flowName: conflict.after.flowName, explanation: `It would ${conflictClause(conflict)}.`, ...conflict };
}
