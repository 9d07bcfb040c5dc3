import type { Flow } from "../../../network/flow.js";
import type { DelayCoefficients } from "../../bound.js";
import { charge, type Prices } from "../worst-case/prices.js";
import type { Trunk } from "../worst-case/trunk-graph.js";

const MAX_LISTED = 64;

/** The largest coefficients, the flow's own first. A bit at a cut counts as a bit at its source. */
export function coefficientsOf(prices: Prices, flow: Flow, ownTrunk: Trunk): DelayCoefficients {
  const byTrunk = new Map<Trunk, number>(prices.bursts);
  for (const [hop, secondsPerBit] of prices.cuts) charge(byTrunk, hop.trunk, secondsPerBit);
  const bursts = [{ flow: flow.name, secondsPerBit: byTrunk.get(ownTrunk) ?? 1 / prices.rateBps }];
  for (const [trunk, secondsPerBit] of largest(byTrunk)) {
    if (bursts.length === MAX_LISTED) break;
    for (const other of trunk.flows.slice(0, MAX_LISTED)) {
      if (other.name !== flow.name && bursts.length < MAX_LISTED) bursts.push({ flow: other.name, secondsPerBit });
    }
  }
  const latencies = [...prices.stalls].map(([link, price]): [string, number] => [link.name, price * link.rateBps]);
  return { bursts, latencies: largest(latencies).map(([link, secondsPerSecond]) => ({ link, secondsPerSecond })) };
}

function largest<Key>(entries: Iterable<[Key, number]>): [Key, number][] {
  return [...entries].sort((a, b) => b[1] - a[1]).slice(0, MAX_LISTED);
}
