import { byName, compareNames } from "../network/compare-names.js";
import { type Flow, linkNamesOf } from "../network/flow.js";
import { InputError } from "../network/input-error.js";
import type { Link } from "../network/link.js";
import type { Change, DryRunOption } from "./change.js";
import { Draft } from "./draft.js";
import { linkNamed } from "./edits.js";
import { explainImpact } from "./explain/impact.js";
import type { NetworkState } from "./network-state.js";
import { byUrgency, downLinksOf, flowsCrossing, type Move, movesOf, otherPlacements, place } from "./placements.js";
import type { Margin } from "./status.js";

/** What has happened to a link. What is left out stays as it was. */
export interface LinkReport {
  readonly link: string;
  readonly down?: boolean | null;
  readonly rateBps?: number | null;
}

export interface WhatIfQuestion {
  /** Each fails in turn. All that are up, if omitted. */
  readonly links?: readonly string[] | null;
  /** Takes the link in the opposite direction down with each, as when a cable is cut. */
  readonly bothDirections?: boolean | null;
}

/** What a failure or a repair does to the admitted flows. */
export interface LinkImpact {
  readonly links: readonly string[];
  readonly explanation: string;
  readonly moved: readonly Move[];
  /** The flows that lose their SLA, the worst first. */
  readonly violated: readonly Margin[];
  /** The flows, background ones too, that are left on a link that goes down. */
  readonly stranded: readonly string[];
  /** The flows that were violated and now meet their SLA. */
  readonly restored: readonly string[];
}

export interface Impact extends LinkImpact {
  /** What to store and replay. */
  readonly change: Change;
}

/** Records failures, slowdowns and repairs, which are facts and so are never refused. */
export function reportLinks(state: NetworkState, reports: readonly LinkReport[], options: DryRunOption = {}): Impact {
  const seen = new Set<string>();
  const links = reports.map((report, index) => {
    const field = ["links", String(index), "link"];
    if (seen.has(report.link)) throw new InputError(`The link "${report.link}" is reported twice.`, field);
    seen.add(report.link);
    return asReported(linkNamed(state, report.link, field), report);
  });
  return Draft.run(state, (draft) => {
    const impact = { ...recoverFrom(draft, links, violatedFlows(state)), change: draft.change };
    if (!options.dryRun) draft.keep();
    return impact;
  });
}

/** A line rate that was just the rate follows it. One that was set apart stays, but is never below the rate. */
function asReported(link: Link, report: LinkReport): Link {
  const rateBps = report.rateBps ?? link.rateBps;
  const lineRateBps = link.lineRateBps === link.rateBps ? rateBps : Math.max(link.lineRateBps, rateBps);
  return { ...link, rateBps, lineRateBps, down: report.down ?? link.down };
}

/** What would follow from each link's failure, the worst first. The state is left as it was. */
export function whatIfDown(state: NetworkState, question: WhatIfQuestion = {}): LinkImpact[] {
  const asked =
    question.links?.map((name, index) => linkNamed(state, name, ["links", String(index)])) ??
    [...state.links.values()].filter((link) => !link.down).sort(byName);
  const opposites = question.bothDirections ? pairOpposites([...state.links.values()]) : new Map<Link, Link>();
  const violatedBefore = violatedFlows(state);
  const used = new Set([...state.flows.values()].flatMap(linkNamesOf));

  const impacts: LinkImpact[] = [];
  const done = new Set<Link>();
  for (const link of asked) {
    if (done.has(link)) continue;
    const failing = [link, opposites.get(link) ?? []].flat();
    for (const each of failing) done.add(each);
    const down = failing.map((each) => ({ ...each, down: true }));
    impacts.push(
      failing.some((each) => used.has(each.name))
        ? Draft.run(state, (draft) => recoverFrom(draft, down, violatedBefore))
        : harmless(down),
    );
  }
  return impacts.sort(
    (a, b) =>
      b.violated.length - a.violated.length || b.stranded.length - a.stranded.length || b.moved.length - a.moved.length,
  );
}

function harmless(down: readonly Link[]): LinkImpact {
  const impact = { links: down.map((link) => link.name), moved: [], violated: [], stranded: [], restored: [] };
  return { ...impact, explanation: explainImpact(impact, down, down) };
}

/** Parallel links pair up with their opposites in the order of their names. */
function pairOpposites(links: Link[]): Map<Link, Link> {
  const unpaired = new Map<string, Link[]>();
  const pairs = new Map<Link, Link>();
  for (const link of links.sort(byName)) {
    if (link.from === null || link.to === null) continue;
    const opposite = unpaired.get(JSON.stringify([link.to, link.from]))?.shift();
    const ends = JSON.stringify([link.from, link.to]);
    if (opposite) pairs.set(link, opposite).set(opposite, link);
    else unpaired.set(ends, [...(unpaired.get(ends) ?? []), link]);
  }
  return pairs;
}

interface Rearrangement {
  readonly change: Change;
  readonly unplaced: readonly Flow[];
  /** How many violated flows it mends. Zero if it would violate another. */
  readonly mended: number;
}

function violatedFlows(state: NetworkState): readonly Margin[] {
  return state.margins({ violatedOnly: true }, state.flows.size).margins;
}

/** Puts the links in place unjudged, then moves what can be moved. */
function recoverFrom(draft: Draft, links: readonly Link[], violatedBefore: readonly Margin[]): LinkImpact {
  const { state } = draft;
  const before = links.map((link) => state.links.get(link.name) ?? link);
  const namesWhere = (holds: (link: Link, was: Link) => boolean): string[] =>
    links.filter((link, index) => holds(link, before[index])).map((link) => link.name);
  const failed = namesWhere((link, was) => link.down && !was.down);
  const slowed = namesWhere((link, was) => !link.down && link.rateBps < was.rateBps);

  const flowsBefore = [...state.flows.values()];
  draft.apply({ setLinks: links });
  moveCutOff(draft);
  relieve(draft, slowed);
  moveViolated(draft);

  const violatedAfter = violatedFlows(state);
  const [was, is] = [violatedBefore, violatedAfter].map((margins) => new Set(namesOf(margins)));
  const impact = {
    links: links.map((link) => link.name),
    moved: movesOf(state, flowsBefore).sort((a, b) => compareNames(a.flowName, b.flowName)),
    violated: violatedAfter.filter((margin) => !was.has(margin.flowName)),
    stranded: flowsCrossing(state.flows, failed).map((flow) => flow.name),
    restored: [...was].filter((name) => !is.has(name)),
  };
  return { ...impact, explanation: explainImpact(impact, links, before) };
}

function moveCutOff(draft: Draft): void {
  const { state } = draft;
  const cutOff = flowsCrossing(state.flows, downLinksOf(state, [...state.links.keys()]));
  place(draft, cutOff, (flow) => otherPlacements(state, flow));
}

/**
 * Lifts the routed flows off the slowed links and places them again, each where it was if that fits. One move at a
 * time would not do: while a link is overloaded, flows far from it have no bound, and no single move fits.
 */
function relieve(draft: Draft, slowed: readonly string[]): void {
  const { state } = draft;
  const routed = flowsCrossing(state.flows, slowed).filter((flow) => flow.routing);
  const violatedNow = new Set(routed.length > 0 ? namesOf(violatedFlows(state)) : []);
  if (violatedNow.size === 0) return;
  function* choices(flow: Flow): Generator<Flow> {
    yield flow;
    yield* otherPlacements(state, flow, slowed);
  }
  const tryOrder = (order: readonly Flow[]): Rearrangement =>
    Draft.run(state, (inner) => {
      inner.apply({ removeFlows: order.map((flow) => flow.name) });
      const unplaced = place(inner, order, choices);
      inner.apply({ setFlows: unplaced });
      const violated = namesOf(violatedFlows(state));
      const harmsNone = violated.every((name) => violatedNow.has(name));
      return { change: inner.change, unplaced, mended: harmsNone ? violatedNow.size - violated.length : 0 };
    });

  let best = tryOrder(routed);
  if (best.unplaced.length > 0 && best.unplaced.length < routed.length) {
    // Those that could go nowhere else get the first claim to stay.
    const second = tryOrder([...new Set([...best.unplaced, ...routed])]);
    if (second.mended > best.mended) best = second;
  }
  if (best.mended > 0) draft.apply(best.change);
}

/** A flow may be mended by the moves before its own, so these go one by one. */
function moveViolated(draft: Draft): void {
  const { state } = draft;
  const violated = namesOf(violatedFlows(state))
    .flatMap((name) => state.flows.get(name) ?? [])
    .filter((flow) => flow.routing && downLinksOf(state, flow.path).length === 0);
  for (const flow of violated.sort(byUrgency)) {
    if (!state.analysis(flow.name)?.meetsSla) place(draft, [flow], () => otherPlacements(state, flow));
  }
}

function namesOf(margins: readonly Margin[]): string[] {
  return margins.map((margin) => margin.flowName);
}
