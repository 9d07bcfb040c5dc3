import { type Flow, smallestPacketBitsOf } from "../../network/flow.js";
import { scaledBucket } from "./arrival-curve.js";
import type { Process, Tilt } from "./process.js";
import { sourceOf, standIn } from "./source-of.js";
import type { Source } from "./source.js";

/** A flow of which every amount counts `factor` times. */
export function scaled(flow: Flow, factor: number): Flow {
  return factor === 1
    ? flow
    : standIn(flow, factor * flow.packetBits, scaledSource(sourceOf(flow), factor), `×${factor}`);
}

const framings = new WeakMap<Flow, Map<number, Flow>>();

/** A flow as a link with this overhead carries it. */
export function framed(flow: Flow, overheadBits: number): Flow {
  if (overheadBits === 0) return flow;
  const known = framings.get(flow) ?? new Map<number, Flow>();
  const result = known.get(overheadBits) ?? frame(flow, overheadBits);
  framings.set(flow, known.set(overheadBits, result));
  return result;
}

function frame(flow: Flow, overheadBits: number): Flow {
  const source = sourceOf(flow);
  const { leastPacketBits, tokenBucket, isStochastic, limitsPackets } = source;
  const bySmallest = 1 + overheadBits / smallestPacketBitsOf(flow);
  const factor = limitsPackets ? 1 + overheadBits / flow.packetBits : bySmallest;
  const onWire = {
    ...scaledSource(source, factor),
    leastPacketBits: leastPacketBits && leastPacketBits + overheadBits,
    // A regulator counts bits, and so lets small packets through faster than their source could send them.
    tokenBucket: tokenBucket && scaledBucket(tokenBucket, bySmallest),
  };
  // A law fixes the size of its packets, so that must grow as all else does.
  const packetBits = isStochastic ? factor * flow.packetBits : flow.packetBits + overheadBits;
  return standIn(flow, packetBits, onWire, `+${overheadBits} ×${factor}`);
}

/** Λ(θ) becomes Λ(kθ). */
function scaledSource(source: Source, factor: number): Source {
  const { logMgf, tail, tokenBucket } = source;
  return {
    ...source,
    meanRateBps: factor * source.meanRateBps,
    leastPacketBits: factor * source.leastPacketBits,
    grainBits: factor * source.grainBits,
    excessBits: factor * source.excessBits,
    phaseStepBits: factor * (source.phaseStepBits ?? 0),
    buckets: source.buckets.map((bucket) => scaledBucket(bucket, factor)),
    tokenBucket: tokenBucket && scaledBucket(tokenBucket, factor),
    tail: tail && { ...tail, scaleBits: factor * tail.scaleBits },
    logMgf: logMgf && {
      over: (theta, from, to) => logMgf.over(factor * theta, from, to),
      taggedOver: (theta, from, to) => logMgf.taggedOver(factor * theta, from, to),
      tagCost: (theta, from, to, plain) => logMgf.tagCost(factor * theta, from, to, plain),
    },
    process: () => scaledProcess(source.process(), factor),
  };
}

function scaledProcess(process: Process | null, factor: number): Process | null {
  if (!process) return null;
  const faster = <T extends { rateBps: number }>(part: T): T => ({ ...part, rateBps: factor * part.rateBps });
  return {
    ...process,
    meanRateBps: factor * process.meanRateBps,
    peakBps: factor * process.peakBps,
    grainBits: factor * process.grainBits,
    tilt(theta): Tilt {
      const tilt = process.tilt(factor * theta);
      return { ...faster(tilt), states: tilt.states.map(faster) };
    },
  };
}
