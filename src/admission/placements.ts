import { byName } from "../network/compare-names.js";
import { type Flow, type FlowRequest, linkNamesOf } from "../network/flow.js";
import { NETWORK_LIMITS } from "../network/limits.js";
import type { Link } from "../network/link.js";
import { shortestPaths } from "../network/routing/shortest-paths.js";
import { canCarry, starvationAt } from "./carrying.js";
import type { Draft } from "./draft.js";
import type { NetworkState } from "./network-state.js";

/**
 * The request on each path that it could take, the shortest first. A path over a link that is down is none. Links that
 * cannot carry it are passed over, and so use up none of the paths to try.
 */
export function* placementsOf(state: NetworkState, request: FlowRequest): Generator<Flow, void> {
  if (request.path) {
    if (downLinksOf(state, linkNamesOf(request)).length === 0) yield { ...request, path: request.path };
    return;
  }
  const unplaced = { ...request, path: [] };
  yield* routesOf(state, request, (link) => canCarry(link, unplaced) && state.hasRoomFor(unplaced, link));
}

/** Its placements. If every route is too thin or too full, those routes, so that a rejection names the true cause. */
export function* placementsToJudge(state: NetworkState, request: FlowRequest): Generator<Flow, void> {
  let hasAny = false;
  for (const flow of placementsOf(state, request)) {
    hasAny = true;
    yield flow;
  }
  if (hasAny || request.path) return;
  yield* routesOf(state, request, (link) => !(request.sla && starvationAt(link, request.trafficClass)));
}

function* routesOf(
  state: NetworkState,
  request: FlowRequest,
  isSuitable: (link: Link) => boolean,
): Generator<Flow, void> {
  if (!request.routing) return;
  for (const path of shortestPaths(state.links, request.routing, request, isSuitable)) {
    if (path.length <= NETWORK_LIMITS.hops) yield { ...request, path };
  }
}

export function downLinksOf(state: NetworkState, path: readonly string[]): string[] {
  return path.filter((name) => state.links.get(name)?.down);
}

/** A flow that asked for routing, and was given another path. */
export interface Move {
  readonly flowName: string;
  readonly fromPath: readonly string[];
  readonly toPath: readonly string[];
}

/** Where a flow could go, the best first. */
export type Choices = (flow: Flow) => Iterable<Flow>;

/** The flow on each other path that keeps off `avoidLinks`, the shortest first. None unless it asked for routing. */
export function* otherPlacements(state: NetworkState, flow: Flow, avoidLinks: readonly string[] = []): Generator<Flow> {
  const routing = flow.routing && { ...flow.routing, avoidLinks: [...flow.routing.avoidLinks, ...avoidLinks] };
  for (const { path } of placementsOf(state, { ...flow, path: null, routing })) {
    if (!isSamePath(path, flow.path)) yield { ...flow, path };
  }
}

/**
 * Gives each flow in turn the first of its choices that fits, and returns those for which none does.
 * Most often the first choices fit all together, which takes one judgement to see. If not, each half is tried so.
 */
export function place(draft: Draft, flows: readonly Flow[], choices: Choices): Flow[] {
  const take = (setFlows: Flow[]): boolean => {
    const fits = draft.state.fits({ setFlows });
    if (fits) draft.apply({ setFlows });
    return fits;
  };
  const placeSome = (some: readonly Flow[]): Flow[] => {
    if (some.length > 1) {
      if (take(some.flatMap((flow) => firstChoices.get(flow) ?? []))) return [];
      const half = Math.ceil(some.length / 2);
      return [...placeSome(some.slice(0, half)), ...placeSome(some.slice(half))];
    }
    return some.filter((flow) => {
      for (const choice of choices(flow)) if (take([choice])) return false;
      return true;
    });
  };
  const firstChoices = new Map<Flow, Flow>();
  for (const flow of flows) {
    const [first] = choices(flow);
    if (first) firstChoices.set(flow, first);
  }
  return [...flows.filter((flow) => !firstChoices.has(flow)), ...placeSome([...firstChoices.keys()])];
}

/** Those of the flows that are now on another path. */
export function movesOf(state: NetworkState, flowsBefore: readonly Flow[]): Move[] {
  return flowsBefore.flatMap(({ name, path: fromPath }) => {
    const toPath = state.flows.get(name)?.path ?? fromPath;
    return isSamePath(fromPath, toPath) ? [] : [{ flowName: name, fromPath, toPath }];
  });
}

export function isSamePath(a: readonly string[], b: readonly string[]): boolean {
  return a === b || (a.length === b.length && a.every((name, hop) => name === b[hop]));
}

/** Flows with the tightest limit on delay or jitter choose first, and background traffic last. Names break ties. */
export function byUrgency(a: Flow, b: Flow): number {
  const limitOf = ({ sla }: Flow): number =>
    sla ? Math.min(sla.maxDelaySeconds, sla.maxJitterSeconds ?? Infinity) : Number.MAX_VALUE;
  return limitOf(a) - limitOf(b) || byName(a, b);
}

/** The most urgent first. */
export function flowsCrossing(flows: ReadonlyMap<string, Flow>, links: readonly string[]): Flow[] {
  const names = new Set(links);
  if (names.size === 0) return [];
  return [...flows.values()].filter((flow) => linkNamesOf(flow).some((name) => names.has(name))).sort(byUrgency);
}
