import type { Link } from "../../../network/link.js";
import type { Hop, Trunk } from "./trunk-graph.js";

/** A flow's residual service curve, without propagation, whose latency is affine in bursts and stalls. */
export class Prices {
  /** The latency with no bursts at all, and no stalls but the links' latencies and packets. */
  fixedSeconds = 0;
  /** Seconds for each bit of the flow's own burst, which can come back at it through other flows. */
  own = 0;
  /** Seconds for each bit of burst of the other flows, at their sources. */
  readonly bursts = new Map<Trunk, number>();
  /** Seconds for each bit of a trunk's burst at a hop whose upstream is not priced. */
  readonly cuts = new Map<Hop, number>();
  /** Seconds for each bit of service that a link withholds. */
  readonly stalls = new Map<Link, number>();

  constructor(readonly rateBps: number) {}
}

export function charge<Key>(prices: Map<Key, number>, key: Key, secondsPerBit: number): void {
  prices.set(key, (prices.get(key) ?? 0) + secondsPerBit);
}
