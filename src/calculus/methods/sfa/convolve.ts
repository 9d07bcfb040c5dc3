import type { RateLatency } from "../../bound.js";
import type { Bucket } from "../../traffic/source.js";
import { burstAtRate } from "../worst-case/arrival-curve.js";
import type { HopCurve } from "./hop-curves.js";

/**
 * The least delay over every choice of one curve for each hop, and of the FIFO parameters. If the burst may take
 * `spread` seconds to drain, each hop buys just the jump that makes it so; the best spread is one that needs no jump
 * at some hop, or zero.
 */
export function leastDelaySeconds(hops: readonly (readonly HopCurve[])[], buckets: readonly Bucket[]): number {
  const options = hops.map((curves) =>
    curves.map((curve) => ({ ...curve, drainSeconds: burstAtRate(buckets, curve.rateBps) / curve.rateBps })),
  );
  let leastSeconds = Infinity;
  for (const spread of new Set([0, ...options.flat().map((option) => option.drainSeconds)])) {
    let seconds = spread;
    for (const curves of options) {
      let hopSeconds = Infinity;
      for (const { rateBps, latencySeconds, jumpBps, drainSeconds } of curves) {
        const jumpSeconds = drainSeconds > spread ? ((drainSeconds - spread) * rateBps) / jumpBps : 0;
        hopSeconds = Math.min(hopSeconds, latencySeconds + jumpSeconds);
      }
      seconds += hopSeconds;
    }
    if (seconds < leastSeconds) leastSeconds = seconds;
  }
  return leastSeconds;
}

/** The convolution of each hop's curve of least latency. */
export function promptestService(hops: readonly (readonly HopCurve[])[]): RateLatency {
  let [rateBps, latencySeconds] = [Number.MAX_VALUE, 0];
  for (const curves of hops) {
    const [promptest] = curves.toSorted((a, b) => a.latencySeconds - b.latencySeconds);
    rateBps = Math.min(rateBps, promptest?.rateBps ?? 0);
    latencySeconds += promptest?.latencySeconds ?? Infinity;
  }
  return { rateBps, latencySeconds };
}
