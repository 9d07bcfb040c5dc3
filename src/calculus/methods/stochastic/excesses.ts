import type { Flow } from "../../../network/flow.js";
import type { ExponentialTail } from "../../../network/link.js";
import type { NetworkView } from "../../network-view.js";
import { sourceOf } from "../../traffic/source-of.js";
import { sustainedBucketOf } from "../worst-case/arrival-curve.js";
import type { Prices } from "../worst-case/prices.js";
import { type Trunk, trunkGraphOf } from "../worst-case/trunk-graph.js";
import type { Excess } from "./water-filling.js";

/** The burst of some flows: a part that is certain, and one excess for each `ebb` source. */
interface RandomBurst {
  certainBits: number;
  readonly tails: Map<string, { readonly tail: ExponentialTail; count: number }>;
}

/** A delay or a backlog: `fixed`, plus the price of each excess times its size. */
export interface RandomCost {
  fixed: number;
  readonly excesses: Excess[];
}

function randomBurstOf(flows: readonly Flow[]): RandomBurst {
  const burst: RandomBurst = { certainBits: 0, tails: new Map() };
  for (const flow of flows) {
    const { tail } = sourceOf(flow);
    if (!tail) {
      burst.certainBits += sustainedBucketOf(flow).burstBits;
      continue;
    }
    const key = `${tail.prefactor} ${tail.scaleBits} ${tail.growthSeconds}`;
    burst.tails.set(key, { tail, count: (burst.tails.get(key)?.count ?? 0) + flow.sources });
  }
  return burst;
}

function randomBurstsOf(network: NetworkView): Map<Trunk, RandomBurst> {
  return new Map(network.shared(trunkGraphOf).trunks.map((trunk) => [trunk, randomBurstOf(trunk.flows)]));
}

/** The latency of the flow's residual curve, plus `ownSecondsPerBit` for each bit of its own burst. */
export function randomLatencyOf(
  network: NetworkView,
  flow: Flow,
  prices: Prices,
  ownSecondsPerBit: number,
  horizonSeconds: number,
): RandomCost {
  const cost: RandomCost = { fixed: prices.fixedSeconds, excesses: [] };
  const addTail = ({ prefactor, scaleBits, growthSeconds }: ExponentialTail, count: number, price: number): void => {
    const logPrefactor = Math.log(prefactor) + horizonSeconds / growthSeconds;
    if (count > 0 && price !== 0) cost.excesses.push({ count, logPrefactor, scaleBits, price });
  };
  const addBurst = ({ certainBits, tails }: RandomBurst, less: RandomBurst | null, price: number): void => {
    if (price === 0) return;
    cost.fixed += price * Math.max(0, certainBits - (less?.certainBits ?? 0));
    for (const [key, { tail, count }] of tails) addTail(tail, count - (less?.tails.get(key)?.count ?? 0), price);
  };
  const own = randomBurstOf([flow]);
  const ownTrunk = network.shared(trunkGraphOf).trunkOf(flow);
  const bursts = network.shared(randomBurstsOf);
  addBurst(own, null, prices.own + ownSecondsPerBit);
  for (const [trunk, price] of prices.bursts) {
    addBurst(bursts.get(trunk) ?? randomBurstOf(trunk.flows), trunk === ownTrunk ? own : null, price);
  }
  for (const [{ service }, price] of prices.stalls) if (service.kind === "ebl") addTail(service.tail, 1, price);
  return cost;
}
