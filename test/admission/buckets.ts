import { createNetworkState, type NetworkState } from "../../src/admission/network-state.js";
import type { Flow, FlowRequest } from "../../src/network/flow.js";
import type { Link } from "../../src/network/link.js";
import { flow, link, sla, tokenBucket } from "../support/builders.js";

// Fluid token buckets that all start at a FIFO port wait, at worst, for the sum of their bursts at the port's rate.
// These links send 1 Mbit/s, so each kilobit of burst adds one millisecond.

export function wire(name: string, from: string, to: string, milliseconds = 0, more: Partial<Link> = {}): Link {
  return link(name, 1e6, { from, to, propagationSeconds: milliseconds / 1000, ...more });
}

export function bucket(
  name: string,
  path: string[],
  kilobits: number,
  limitMs: number | null,
  more: Partial<Flow> = {},
) {
  const promise = limitMs === null ? null : sla(limitMs / 1000, 0);
  return flow(name, path, tokenBucket(10_000, kilobits * 1000), { packetBits: 0, sla: promise, ...more });
}

export const A_TO_B = { from: "a", to: "b", avoidLinks: [], maxPaths: 3 };

export function routed(name: string, kilobits: number, limitMs: number | null, more: Partial<Flow> = {}): FlowRequest {
  return { ...bucket(name, [], kilobits, limitMs, { routing: A_TO_B, ...more }), path: null };
}

export const ONE_LINK = [wire("ab", "a", "b")];
export const TWO_WAYS = [wire("near", "a", "b", 1), wire("far", "a", "b", 2)];

export function stateOf(links: Link[], ...flows: Flow[]): NetworkState {
  return createNetworkState({ links, flows });
}

/** Everything that a dry run or a refusal must leave alone. */
export function snapshot(state: NetworkState) {
  const delays = [...state.flows.keys()].map((name) => [name, state.analysis(name, true)?.delaySeconds?.toFixed(7)]);
  return {
    links: new Map(state.links),
    flows: new Map(state.flows),
    policy: state.policy,
    delays: Object.fromEntries(delays),
  };
}
