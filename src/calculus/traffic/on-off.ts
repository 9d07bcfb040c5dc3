import type { OnOffTraffic } from "../../network/traffic/on-off.js";
import { chord, lineThrough } from "./lines.js";
import { cutIntoPackets, type Fluid } from "./packets.js";
import type { Process, Tilt } from "./process.js";
import type { Line, Source } from "./source.js";

export function onOffSource(traffic: OnOffTraffic, packetBits: number): Source {
  const { peakBps, meanOnSeconds, meanOffSeconds } = traffic;
  const onShare = meanOnSeconds / (meanOnSeconds + meanOffSeconds);
  // A bit sees the stationary source given that it is on, which raises no expectation by more than 1 / P(on).
  const tagCost = -Math.log(onShare);
  const fluid: Fluid = {
    meanRateBps: peakBps * onShare,
    grainBits: peakBps * meanOnSeconds,
    peakBps,
    process: () => onOffProcess(traffic),
    isAssociated: true,
    over: (theta, from, to) => fluidLine(traffic, onShare, theta, from, to),
    tagCost: () => tagCost,
  };
  return cutIntoPackets(fluid, packetBits);
}

/** The MGF is a mixture of e^{ω₁t} and e^{ω₂t}, the eigenvalues of Q + θ·diag(rates). So Λ is convex in t, with slope below ω₁. */
function fluidLine(traffic: OnOffTraffic, onShare: number, theta: number, from: number, to: number): Line {
  const turnOn = 1 / traffic.meanOffSeconds;
  const turnOff = 1 / traffic.meanOnSeconds;
  const tilt = theta * traffic.peakBps;
  const trace = tilt - turnOff - turnOn;
  const gap = Math.sqrt((tilt - turnOff + turnOn) ** 2 + 4 * turnOn * turnOff);
  const larger = trace > 0 ? (trace + gap) / 2 : (2 * turnOn * tilt) / (gap - trace);
  const largerWeight = (tilt * onShare + (turnOn * tilt) / larger) / gap;
  const smallerWeight = Math.max(larger - tilt * onShare, 0) / gap;
  const logMgf = (seconds: number): number => {
    const lost = smallerWeight * -Math.expm1(-gap * seconds);
    const logKept = lost < 0.5 ? Math.log1p(-lost) : Math.log(largerWeight + smallerWeight * Math.exp(-gap * seconds));
    return larger * seconds + logKept;
  };
  return to === Infinity ? lineThrough(from, logMgf(from), larger) : chord(logMgf, from, to);
}

/** The chain is reversible, so h is the right eigenvector of Q + θ·diag(rates) for its larger eigenvalue. */
function onOffProcess({ peakBps, meanOnSeconds, meanOffSeconds }: OnOffTraffic): Process {
  const onShare = meanOnSeconds / (meanOnSeconds + meanOffSeconds);
  const tilt = (theta: number): Tilt => {
    const trace = theta * peakBps - 1 / meanOnSeconds - 1 / meanOffSeconds;
    const product = (theta * peakBps) / meanOffSeconds;
    const gap = Math.sqrt(trace * trace + 4 * product);
    const eigenvalue = trace > 0 ? (trace + gap) / 2 : (2 * product) / (gap - trace);
    const logOff = -Math.log1p(onShare * eigenvalue * meanOffSeconds);
    const logOn = logOff + Math.log1p(eigenvalue * meanOffSeconds);
    const states = [
      { rateBps: 0, logWeight: logOff },
      { rateBps: peakBps, logWeight: logOn },
    ];
    return { rateBps: eigenvalue / theta, states, logTagged: logOn };
  };
  const grainBits = peakBps * meanOnSeconds;
  return { kind: "modulated", meanRateBps: peakBps * onShare, peakBps, grainBits, slotSeconds: null, tilt };
}
