import type { EbbTraffic } from "../../network/traffic/ebb.js";
import type { Source } from "./source.js";

/** Its tail grows with time, so it has neither a worst case nor a stationary log-MGF. */
export function ebbSource({ rateBps, tail }: EbbTraffic): Source {
  return {
    meanRateBps: rateBps,
    isStochastic: false,
    leastPacketBits: 0,
    grainBits: tail.scaleBits,
    buckets: [],
    logMgf: null,
    process: () => null,
    excessBits: Infinity,
    tail,
  };
}
