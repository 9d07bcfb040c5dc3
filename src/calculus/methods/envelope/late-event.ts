import { type Flow, linkNamesOf } from "../../../network/flow.js";
import type { Sla } from "../../../network/sla.js";
import { lastPortOf, type Receiver } from "../../receiver.js";
import { valueAt } from "../../traffic/lines.js";
import { logMgfOf, sourceOf } from "../../traffic/source-of.js";
import type { QueueQuestion } from "./arrivals.js";

/** An event about the queues, such that a guarantee holds if the event has at most this probability. */
export interface LateEvent {
  readonly probability: number;
  readonly horizonSeconds: number;
  readonly tag: QueueQuestion["tag"];
}

export type Demand = Pick<Sla, "violationProbability" | "guarantee" | "horizonSeconds">;

/**
 * Null for a per-packet promise to a constrained source whose group has a stochastic one: it may send only when that is at its worst.
 * @param isLocal whether to count only the group's members that can reach the flow as things stand.
 */
export function lateEventOf(receiver: Receiver, demand: Demand, isLocal: boolean): LateEvent | null {
  const { network, flow, path } = receiver;
  const probability = demand.violationProbability;
  if (demand.guarantee === "PER_INSTANT") return { probability, horizonSeconds: 0, tag: "none" };
  if (demand.guarantee === "OVER_HORIZON")
    return { probability, horizonSeconds: demand.horizonSeconds ?? 0, tag: "none" };
  if (flow.correlationGroup === null) return { probability, horizonSeconds: 0, tag: flow };
  if (sourceOf(flow).isStochastic) return untagged(flow, path[0].queue.port.link.rateBps, probability);
  const { queues } = network;
  const random = [...queues.membersOf(flow.correlationGroup)].filter((member) => sourceOf(member).isStochastic);
  const ports = random.flatMap(linkNamesOf).map((name) => queues.port(name));
  if (ports.length > 0 && (!isLocal || queues.order.downstreamOf(ports).has(lastPortOf(receiver)))) return null;
  return { probability, horizonSeconds: 0, tag: "any" };
}

/**
 * Under any joint law, with X what the source sends in a short span: P(a packet is late) <= E[X; one of them is late] / E[X].
 * That is at most (k · P(one is late) + E[X; X > k]) / E[X], for any k.
 */
function untagged(flow: Flow, linkRateBps: number, probability: number): LateEvent {
  const { buckets, grainBits, meanRateBps } = sourceOf(flow);
  const peak = buckets.at(-1);
  if (peak?.burstBits === 0) {
    return { probability: probability * (meanRateBps / peak.rateBps || 1), horizonSeconds: 0, tag: "none" };
  }
  const horizonSeconds = grainBits / Math.max(linkRateBps, meanRateBps);
  // With a worst case nothing exceeds k. Else Chernoff's bound, on X weighted by itself, gives the second term half of the probability.
  let cost = peak ? peak.burstBits + peak.rateBps * horizonSeconds : Infinity;
  for (let theta = 1 / grainBits / 64; theta <= 64 / grainBits; theta *= 2) {
    const logMgf = valueAt(logMgfOf(flow).taggedOver(theta, 0, horizonSeconds), horizonSeconds);
    const doubled = (2 * (logMgf + Math.log(2 / probability))) / theta;
    if (doubled < cost) cost = doubled;
  }
  return { probability: (probability * meanRateBps * horizonSeconds) / cost, horizonSeconds, tag: "none" };
}
