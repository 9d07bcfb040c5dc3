import type { FlowRequest } from "./flow.js";
import type {
  ExponentialTailInput,
  FlowInput,
  LinkInput,
  ServiceInput,
  SlaInput,
  SlottedTrafficInput,
  TrafficInput,
} from "./inputs.js";
import type { ExponentialTail, Link, Service } from "./link.js";
import { exactDataSize, exactDuration, exactRate } from "./quantities/format.js";
import type { Sla } from "./sla.js";
import type { SlotAmount, Traffic } from "./traffic.js";

// Checking one of these inputs gives back the value that it was made from, to the last bit.

/** Whether the link is down is its state, and no part of an input. */
export function toLinkInput(link: Link): LinkInput {
  const service = toServiceInput(link.service);
  const lineRate = link.lineRateBps === Infinity ? "unlimited" : exactRate(link.lineRateBps);
  return {
    name: link.name,
    ...(link.from !== null && { from: link.from }),
    ...(link.to !== null && { to: link.to }),
    rate: exactRate(link.rateBps),
    ...(link.lineRateBps !== link.rateBps && { lineRate }),
    ...(link.propagationSeconds > 0 && { propagation: exactDuration(link.propagationSeconds) }),
    ...(link.latencySeconds > 0 && { latency: exactDuration(link.latencySeconds) }),
    ...(link.scheduler !== "FIFO" && { scheduler: link.scheduler }),
    ...(link.weights.length > 0 && { weights: [...link.weights] }),
    ...(link.bufferBits < Infinity && { buffer: exactDataSize(link.bufferBits) }),
    ...(service && { service }),
  };
}

/** A flow whose SLA came from a stored target names the target, and leaves the SLA out. */
export function toFlowInput(flow: FlowRequest): FlowInput {
  const { routing } = flow;
  return {
    name: flow.name,
    ...(flow.path && { path: [...flow.path] }),
    ...(routing && { from: routing.from, to: routing.to, maxPaths: routing.maxPaths }),
    ...(routing && routing.avoidLinks.length > 0 && { avoidLinks: [...routing.avoidLinks] }),
    traffic: toTrafficInput(flow.traffic),
    ...(flow.sources !== 1 && { sources: flow.sources }),
    packetSize: exactDataSize(flow.packetBits),
    ...(flow.trafficClass !== 0 && { trafficClass: flow.trafficClass }),
    ...(flow.correlationGroup !== null && { correlationGroup: flow.correlationGroup }),
    ...(flow.slaTarget !== null ? { slaTarget: flow.slaTarget } : flow.sla && { sla: toSlaInput(flow.sla) }),
  };
}

export function toSlaInput(sla: Sla): SlaInput {
  return {
    maxDelay: exactDuration(sla.maxDelaySeconds),
    violationProbability: sla.violationProbability,
    guarantee: sla.guarantee,
    ...(sla.horizonSeconds !== null && { horizon: exactDuration(sla.horizonSeconds) }),
    ...(sla.maxMeanDelaySeconds !== null && { maxMeanDelay: exactDuration(sla.maxMeanDelaySeconds) }),
  };
}

export function toTrafficInput(traffic: Traffic): TrafficInput {
  switch (traffic.kind) {
    case "tokenBucket": {
      const peak = traffic.peakBps < Infinity && { peak: exactRate(traffic.peakBps) };
      return { tokenBucket: { rate: exactRate(traffic.rateBps), burst: exactDataSize(traffic.burstBits), ...peak } };
    }
    case "periodic":
      return { periodic: { interval: exactDuration(traffic.intervalSeconds), packets: traffic.packets } };
    case "poisson":
      return { poisson: { rate: exactRate(traffic.rateBps) } };
    case "onOff": {
      const [meanOn, meanOff] = [traffic.meanOnSeconds, traffic.meanOffSeconds].map(exactDuration);
      return { onOff: { peak: exactRate(traffic.peakBps), meanOn, meanOff } };
    }
    case "slotted":
      return { slotted: { slot: exactDuration(traffic.slotSeconds), ...toAmountInput(traffic.amount) } };
    case "ebb":
      return { ebb: { rate: exactRate(traffic.rateBps), tail: toTailInput(traffic.tail) } };
  }
}

function toAmountInput(amount: SlotAmount): Omit<SlottedTrafficInput, "slot"> {
  switch (amount.kind) {
    case "exponential":
      return { exponential: { mean: exactDataSize(amount.meanBits) } };
    case "poisson":
      return { poisson: { size: exactDataSize(amount.sizeBits), meanCount: amount.meanCount } };
    case "markov": {
      const transitions = amount.transitions.map((row) => [...row]);
      return { markov: { amounts: amount.amountsBits.map(exactDataSize), transitions } };
    }
  }
}

function toServiceInput(service: Service): ServiceInput | null {
  switch (service.kind) {
    case "constant":
      return null;
    case "poisson":
      return { poisson: { quantum: exactDataSize(service.quantumBits) } };
    case "slotted":
      return { slotted: { slot: exactDuration(service.slotSeconds), availability: service.availability } };
    case "ebl":
      return { ebl: toTailInput(service.tail) };
  }
}

function toTailInput(tail: ExponentialTail): ExponentialTailInput {
  return {
    prefactor: tail.prefactor,
    scale: exactDataSize(tail.scaleBits),
    growthTime: exactDuration(tail.growthSeconds),
  };
}
