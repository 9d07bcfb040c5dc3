import { compareNames } from "../../../network/compare-names.js";
import type { Flow } from "../../../network/flow.js";
import { sourceKeyOf } from "../../traffic/source-of.js";

/** `count` sources like those of `flow`. */
export interface Tally {
  readonly flow: Flow;
  readonly count: number;
}

/** In an order that does not depend on the flows' names or order. */
export function tallyOf(flows: Iterable<Flow>): Tally[] {
  const tallies = new Map<string, Tally>();
  for (const flow of flows) {
    const key = sourceKeyOf(flow);
    tallies.set(key, { flow, count: (tallies.get(key)?.count ?? 0) + flow.sources });
  }
  return [...tallies].sort(([a], [b]) => compareNames(a, b)).map(([, tally]) => tally);
}
