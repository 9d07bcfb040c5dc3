import { formatDuration } from "../../../network/quantities/format.js";
import type { Sla } from "../../../network/sla.js";
import type { MethodName } from "../../bound.js";
import type { Finding, Method, Question } from "../../method.js";
import type { NetworkView } from "../../network-view.js";
import { Port } from "../../queues/port.js";
import { lastPortOf, type Receiver } from "../../receiver.js";
import type { Basis } from "../../schedulers/scheduler.js";
import { sourceOf } from "../../traffic/source-of.js";
import { pricesOf, weightedTreeOf } from "../exact-tandem/weighted-tree.js";
import { sustainedBucketOf } from "../worst-case/arrival-curve.js";
import { tailObstacles, unsettledNote } from "../worst-case/obstacle.js";
import { Prices } from "../worst-case/prices.js";
import { basesOf, leftoverBps, serviceUnder } from "../worst-case/queue-service.js";
import { hopsTo } from "../worst-case/trunk-graph.js";
import { randomLatencyOf } from "./excesses.js";
import { traceBack } from "./trace-back.js";
import { leastCost, leastProbability } from "./water-filling.js";

/** Null where a link on the path is overloaded. */
type Pricing = (receiver: Receiver, basis: Basis) => Prices | "too large" | null;

/** Theorem 5 of Bouillard and Nowak over the coefficients of EXACT_TANDEM. */
export const stochasticExact = stochasticMethod("STOCHASTIC_EXACT", (receiver, basis) => {
  const tree = weightedTreeOf(receiver, basis);
  if (!tree) return null;
  const prices = pricesOf(tree, new Set());
  return traceBack(receiver, basis, prices, false) ? prices : "too large";
});

/** The same over the coefficients of SFA. */
export const stochasticSfa = stochasticMethod("STOCHASTIC_SFA", (receiver, basis) => {
  const { network, flow } = receiver;
  const ownBps = sustainedBucketOf(flow).rateBps;
  let rateBps = Infinity;
  for (const { queue } of hopsTo(receiver)) {
    const service = serviceUnder(network, queue, basis);
    if (!service) return null;
    rateBps = Math.min(rateBps, leftoverBps(queue, service, ownBps));
  }
  const prices = new Prices(rateBps);
  return traceBack(receiver, basis, prices, true) ? prices : "too large";
});

function stochasticMethod(name: MethodName, pricing: Pricing): Method {
  return { name, coversBuffers: false, evaluate: (question) => evaluate(question, pricing) };
}

function portsReachedByTails({ queues }: NetworkView): Set<Port> {
  const hasTail = ({ link, flows }: Port): boolean =>
    link.service.kind === "ebl" || [...flows].some((flow) => sourceOf(flow).tail);
  return queues.order.downstreamOf([...queues.ports.values()].filter(hasTail));
}

function evaluate(question: Question, pricing: Pricing): Finding {
  const { network, flow, sla, detailed, propagationSeconds, innerPropagationSeconds } = question;
  const { horizonSeconds, violationProbability, maxDelaySeconds } = sla;
  if (sla.guarantee === "PER_PACKET" || horizonSeconds === null) {
    return { note: `Flow \`${flow.name}\` would need an OVER_HORIZON or PER_INSTANT guarantee with a horizon.` };
  }
  if (!network.shared(portsReachedByTails).has(lastPortOf(question)))
    return { note: `Flow \`${flow.name}\` meets no ebb traffic and no ebl service.` };
  const obstacle = network.shared(tailObstacles).before(question);
  if (obstacle) return { note: obstacle };

  const { rateBps } = sustainedBucketOf(flow);
  const least = { delaySeconds: Infinity, backlogBits: Infinity, violationProbability: Infinity };
  const offer = (figure: keyof typeof least, value: number): void => {
    if (value < least[figure]) least[figure] = value;
  };
  const pricings = network.shared(basesOf).map((basis) => pricing(question, basis));
  for (const prices of pricings) {
    if (!(prices instanceof Prices)) continue;
    const delay = randomLatencyOf(network, flow, prices, 1 / prices.rateBps, horizonSeconds);
    if (!(delay.fixed < Infinity)) continue;
    offer("delaySeconds", propagationSeconds + delay.fixed + leastCost(delay.excesses, violationProbability));
    offer("violationProbability", leastProbability(delay.excesses, maxDelaySeconds - propagationSeconds - delay.fixed));
    if (!detailed) continue;
    // The backlog is burst + rate·latency, or the rate times a latency in which a bit of burst costs 1/rate.
    const { fixed, excesses } = randomLatencyOf(network, flow, prices, 1 / rateBps, horizonSeconds);
    const seconds = innerPropagationSeconds + fixed + leastCost(excesses, violationProbability);
    offer("backlogBits", flow.packetBits + rateBps * seconds);
  }

  if (least.delaySeconds < Infinity) {
    return withinHorizon({ ...least, note: coverageNote(least.delaySeconds, horizonSeconds) }, sla, horizonSeconds);
  }
  if (least.violationProbability < Infinity) {
    const note = `Flow \`${flow.name}\` asks for a worst case, which exponential tails do not have.`;
    return withinHorizon({ ...least, note }, sla, horizonSeconds);
  }
  return pricings.includes("too large")
    ? { note: `Too many routes lie upstream of flow \`${flow.name}\` to price them all.` }
    : { note: unsettledNote(flow) };
}

/** The tails are read at the horizon, so nothing is known of data whose deadline falls after it. */
function coverageNote(delaySeconds: number, horizonSeconds: number): string {
  const horizon = formatDuration(horizonSeconds);
  if (delaySeconds > horizonSeconds) {
    return `The delay that can be proven is longer than the horizon of ${horizon}, so no data is due within it.`;
  }
  const sent = formatDuration(horizonSeconds - delaySeconds);
  return `It covers data that is due within ${horizon} of an empty network: what is sent in the first ${sent}.`;
}

/** A virtual delay that is longer than the horizon ends after it, whatever the instant. */
function withinHorizon(finding: Finding, sla: Sla, horizonSeconds: number): Finding {
  if (sla.guarantee !== "PER_INSTANT") return finding;
  return {
    ...finding,
    delaySeconds: (finding.delaySeconds ?? Infinity) <= horizonSeconds ? finding.delaySeconds : null,
    violationProbability: sla.maxDelaySeconds <= horizonSeconds ? finding.violationProbability : null,
  };
}
