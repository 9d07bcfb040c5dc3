import type { PeriodicTraffic } from "../../network/traffic/periodic.js";
import type { TokenBucketTraffic } from "../../network/traffic/token-bucket.js";
import { lineThrough, lowerAt, worstCaseLine } from "./lines.js";
import { logMgfBounds } from "./log-mgf-bounds.js";
import { steadyProcess } from "./process.js";
import type { Bucket, Line, Source } from "./source.js";

// A stationary source with a mean of at most r·t that never sends more than a has Λ <= ln(1 + (r·t/a)·(e^{θa} − 1)),
// since the exponential lies below its chord. Each line here lies above that.

export function tokenBucketSource({ rateBps, burstBits, peakBps }: TokenBucketTraffic, packetBits: number): Source {
  const sustained = { burstBits, rateBps };
  if (peakBps === Infinity) return regulatedSource([sustained], packetBits, () => null);
  const peak = { burstBits: packetBits, rateBps: peakBps };
  return regulatedSource([sustained, peak], packetBits, (theta, from, to) => {
    const most = packetBits + peakBps * to;
    if (most >= burstBits + rateBps * to) return null;
    const middle = (from + to) / 2;
    return lowerAt(middle, tangentUnderCap(rateBps, most, theta, middle), alongPeak(rateBps, peak, theta, from, to));
  });
}

export function periodicSource({ intervalSeconds, packets }: PeriodicTraffic, packetBits: number): Source {
  const burstBits = packets * packetBits;
  const rateBps = burstBits / intervalSeconds;
  const source = regulatedSource([{ burstBits, rateBps }], packetBits, (theta, from, to) => {
    const intervals = Math.floor((to / intervalSeconds) * (1 + 1e-12)) + 1;
    return tangentUnderCap(rateBps, intervals * burstBits, theta, (from + to) / 2);
  });
  return { ...source, hasSteps: true, limitsPackets: true };
}

type Refinement = (theta: number, fromSeconds: number, toSeconds: number) => Line | null;

function regulatedSource(buckets: readonly Bucket[], packetBits: number, refine: Refinement): Source {
  const [sustained] = buckets;
  const over = (theta: number, from: number, to: number): Line => {
    const middle = to === Infinity ? 2 * from : (from + to) / 2;
    if (middle === 0) return worstCaseLine(buckets, theta, from, to);
    const tangent = tangentUnderBucket(sustained, theta, middle);
    return lowerAt(middle, tangent, (to < Infinity && refine(theta, from, to)) || tangent);
  };
  return {
    meanRateBps: sustained.rateBps,
    isStochastic: false,
    leastPacketBits: 0,
    grainBits: packetBits || sustained.burstBits,
    buckets,
    process: () => steadyProcess(sustained.rateBps),
    excessBits: sustained.burstBits,
    tokenBucket: sustained,
    // Nothing is known of when it sends, so its own packets may always find it at its worst.
    logMgf: logMgfBounds(buckets, over, () => Infinity),
  };
}

/** ln(1 + share·(e^x − 1)), without overflow. */
function logMixture(share: number, x: number): number {
  return x < 30 ? Math.log1p(share * Math.expm1(x)) : x + Math.log(share + (1 - share) * Math.exp(-x));
}

/** With a = b + r·t the bound is θa + ln(1 − b·(1 − e^{−θa})/a), which is concave in t. */
function tangentUnderBucket({ burstBits, rateBps }: Bucket, theta: number, seconds: number): Line {
  const most = burstBits + rateBps * seconds;
  const share = (rateBps * seconds) / most;
  const filled = -Math.expm1(-theta * most);
  const rise = ((rateBps * burstBits) / (most * most)) * filled + share * theta * rateBps;
  const slope = rise / (Math.exp(-theta * most) + share * filled);
  return lineThrough(seconds, logMixture(share, theta * most), slope);
}

/** With a held at the most that the whole span allows, the bound is the logarithm of a line. */
function tangentUnderCap(rateBps: number, mostBits: number, theta: number, seconds: number): Line {
  const share = (rateBps * seconds) / mostBits;
  const filled = -Math.expm1(-theta * mostBits);
  const slope = ((rateBps / mostBits) * filled) / (Math.exp(-theta * mostBits) + share * filled);
  return lineThrough(seconds, logMixture(share, theta * mostBits), slope);
}

/** The bound is θa + ln(q + (1 − q)·e^{−θa}), with q = r·t/a. Over the span, q is largest at its end and a least at its start. */
function alongPeak(rateBps: number, peak: Bucket, theta: number, from: number, to: number): Line {
  const share = (rateBps * to) / (peak.burstBits + peak.rateBps * to);
  const least = theta * (peak.burstBits + peak.rateBps * from);
  return lineThrough(from, logMixture(share, least), theta * peak.rateBps);
}
