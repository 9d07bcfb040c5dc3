import type { PoissonTraffic } from "../../network/traffic/poisson.js";
import { logMgfBounds } from "./log-mgf-bounds.js";
import { ONE_STATE, type Process, type Tilt } from "./process.js";
import type { Line, Source } from "./source.js";

export function poissonSource({ rateBps }: PoissonTraffic, packetBits: number): Source {
  const over = (theta: number): Line => ({
    intercept: 0,
    slope: (rateBps / packetBits) * Math.expm1(theta * packetBits),
  });
  return {
    meanRateBps: rateBps,
    isStochastic: true,
    leastPacketBits: packetBits,
    grainBits: packetBits,
    buckets: [],
    process: () => poissonProcess(rateBps, packetBits),
    excessBits: 0,
    isPoisson: true,
    isAssociated: true,
    // Slivnyak's theorem: a packet sees the stationary process, and itself.
    logMgf: logMgfBounds([], over, (theta) => theta * packetBits),
  };
}

function poissonProcess(meanRateBps: number, packetBits: number): Process {
  const tilt = (theta: number): Tilt => ({
    rateBps: (meanRateBps * Math.expm1(theta * packetBits)) / (theta * packetBits),
    states: ONE_STATE,
    logTagged: 0,
  });
  return { kind: "memoryless", meanRateBps, peakBps: Infinity, grainBits: packetBits, slotSeconds: null, tilt };
}
