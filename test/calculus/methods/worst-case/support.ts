import { expect } from "vitest";
import type { Finding, Method } from "../../../../src/calculus/method.js";
import { NetworkView } from "../../../../src/calculus/network-view.js";
import { receiversOf } from "../../../../src/calculus/receiver.js";
import type { Flow } from "../../../../src/network/flow.js";
import type { Link } from "../../../../src/network/link.js";
import { flow, link, sla, tokenBucket } from "../../../support/builders.js";

/** Asks about the first flow. */
export function ask(method: Method, links: Link[], flows: Flow[], asked = sla(1e9, 0)): Finding {
  return method.evaluate({ ...receiversOf(new NetworkView(links, flows), flows[0])[0], sla: asked, detailed: true });
}

/** A rate-latency server that shapes nothing, in arbitrary order unless `more` says otherwise. */
export function server(name: string, rateBps: number, latencySeconds = 0, more: Partial<Link> = {}): Link {
  return link(name, rateBps, { latencySeconds, lineRateBps: Infinity, scheduler: "ARBITRARY", ...more });
}

/** A fluid token bucket on links whose names are the letters of `path`. */
export function fluid(name: string, path: string, rateBps: number, burstBits: number, more: Partial<Flow> = {}): Flow {
  return flow(name, [...path], tokenBucket(rateBps, burstBits), { packetBits: 0, ...more });
}

export function expectNear(actual: number | null | undefined, expected: number, tolerance = 1e-6): void {
  expect(Math.abs((actual ?? NaN) / expected - 1), `${actual} against ${expected}`).toBeLessThan(tolerance);
}
