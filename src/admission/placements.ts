import type { Flow, FlowRequest } from "../network/flow.js";
import { NETWORK_LIMITS } from "../network/limits.js";
import { shortestPaths } from "../network/routing/shortest-paths.js";
import type { NetworkState } from "./network-state.js";

/** The request on each path that it could take, the shortest first. A path over a link that is down is none. */
export function* placementsOf(state: NetworkState, request: FlowRequest): Generator<Flow, void> {
  if (request.path) {
    if (downLinksOf(state, request.path).length === 0) yield { ...request, path: request.path };
  } else if (request.routing) {
    for (const path of shortestPaths(state.links, request.routing, request.trafficClass)) {
      if (path.length <= NETWORK_LIMITS.hops) yield { ...request, path };
    }
  }
}

export function downLinksOf(state: NetworkState, path: readonly string[]): string[] {
  return path.filter((name) => state.links.get(name)?.down);
}
