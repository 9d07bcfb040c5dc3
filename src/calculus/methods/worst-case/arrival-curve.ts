import type { Flow } from "../../../network/flow.js";
import type { RateLatency } from "../../bound.js";
import type { Receiver } from "../../receiver.js";
import { sourceOf } from "../../traffic/source-of.js";
import type { Bucket } from "../../traffic/source.js";

/** The buckets of all of a flow's sources together, by rising rate. */
export function bucketsOf(flow: Flow): Bucket[] {
  return sourceOf(flow).buckets.map(({ rateBps, burstBits }) => ({
    rateBps: rateBps * flow.sources,
    burstBits: burstBits * flow.sources,
  }));
}

/** The bucket of lowest rate. Its burst is infinite if the flow has no worst case. */
export function sustainedBucketOf(flow: Flow): Bucket {
  const { buckets, meanRateBps } = sourceOf(flow);
  const { rateBps, burstBits } = buckets[0] ?? { rateBps: meanRateBps, burstBits: Infinity };
  return { rateBps: rateBps * flow.sources, burstBits: burstBits * flow.sources };
}

/** The least burst b such that b + rate·t lies above the buckets' minimum. It is a blend of two of them at most. */
export function burstAtRate(buckets: readonly Bucket[], rateBps: number): number {
  let leastBits = Infinity;
  for (const slow of buckets) {
    if (slow.rateBps > rateBps) continue;
    leastBits = Math.min(leastBits, slow.burstBits);
    for (const fast of buckets) {
      if (fast.rateBps <= rateBps) continue;
      const slowPart = (fast.rateBps - rateBps) / (fast.rateBps - slow.rateBps);
      leastBits = Math.min(leastBits, fast.burstBits + slowPart * (slow.burstBits - fast.burstBits));
    }
  }
  return leastBits;
}

/** The flow's backlog behind a service curve that leaves out propagation. A packet counts whole until it has left. */
export function backlogBehind(service: RateLatency, { flow, innerPropagationSeconds }: Receiver): number {
  const buckets = bucketsOf(flow);
  const latencySeconds = service.latencySeconds + innerPropagationSeconds;
  const rates = [service.rateBps, ...buckets.map(({ rateBps }) => Math.min(rateBps, service.rateBps))];
  return flow.packetBits + Math.min(...rates.map((rate) => burstAtRate(buckets, rate) + rate * latencySeconds));
}
