import type { RateLatency } from "../../bound.js";
import type { Finding, Method } from "../../method.js";
import type { Receiver } from "../../receiver.js";
import type { Basis } from "../../schedulers/scheduler.js";
import { backlogBehind, bucketsOf, burstAtRate, sustainedBucketOf } from "../worst-case/arrival-curve.js";
import { burstsOf } from "../worst-case/bursts.js";
import { unsettledNote, worstCaseObstacles } from "../worst-case/obstacle.js";
import type { Prices } from "../worst-case/prices.js";
import { basesOf } from "../worst-case/queue-service.js";
import { restOf, trunkGraphOf } from "../worst-case/trunk-graph.js";
import { bestCuts } from "./best-cuts.js";
import { coefficientsOf } from "./coefficients.js";
import { pricesOf, weightedTreeOf } from "./weighted-tree.js";

interface Residual extends RateLatency {
  readonly prices: Prices;
  readonly queueingSeconds: number;
  /** By how much single bits may trail the curve, though whole packets leave on time. */
  readonly lagSeconds: number;
}

/** The worst-case delay in any order of service: Theorems 1 and 2 of Bouillard and Nowak, on the unfolded network. */
export const exactTandem: Method = {
  name: "EXACT_TANDEM",
  coversBuffers: false,
  evaluate(question): Finding {
    const { network, flow, sla, detailed, propagationSeconds } = question;
    const obstacle = network.shared(worstCaseObstacles).before(question);
    if (obstacle) return { note: obstacle };
    const residuals = network.shared(basesOf).flatMap((basis) => residualOf(question, basis) ?? []);
    if (residuals.length === 0) return { note: unsettledNote(flow) };

    const { prices, rateBps, latencySeconds, queueingSeconds, lagSeconds } = residuals.reduce((best, residual) =>
      residual.queueingSeconds < best.queueingSeconds ? residual : best,
    );
    const delaySeconds = queueingSeconds + propagationSeconds;
    if (!detailed) return { delaySeconds, meanDelaySeconds: delaySeconds };
    const [cut] = prices.cuts.keys();
    return {
      delaySeconds,
      meanDelaySeconds: delaySeconds,
      backlogBits: Math.min(...residuals.map((residual) => backlogBehind(residual, question))),
      violationProbability: delaySeconds <= sla.maxDelaySeconds ? 0 : null,
      coefficients: coefficientsOf(prices, flow, network.shared(trunkGraphOf).trunkOf(flow)),
      residualService: { rateBps, latencySeconds: latencySeconds + lagSeconds + propagationSeconds },
      note: cut
        ? `Some traffic, as at link \`${cut.queue.link.name}\`, enters with the burst that TFA or SFA gives it, and the coefficients leave out how that burst grew.`
        : null,
    };
  },
};

function residualOf(receiver: Receiver, basis: Basis): Residual | null {
  const { network, flow, path } = receiver;
  const tree = weightedTreeOf(receiver, basis);
  if (!tree || tree.stages.some(({ own, queue }) => own && queue.link.service.kind !== "constant")) return null;
  // Where the path is the whole tree there is nothing to cut, and no need for the fixed point.
  const bursts = tree.stages.length > path.length ? network.shared(burstsOf) : null;
  const prices = pricesOf(tree, bursts ? bestCuts(tree, bursts) : new Set());

  let latencySeconds = prices.fixedSeconds + prices.own * sustainedBucketOf(flow).burstBits;
  for (const [trunk, price] of prices.bursts) {
    latencySeconds += price * (trunk === tree.trunk ? restOf(trunk, flow) : trunk).burstBits;
  }
  for (const [hop, price] of prices.cuts) latencySeconds += price * (bursts?.bitsByHop[hop.id] ?? Infinity);
  const { rateBps } = prices;
  const queueingSeconds = latencySeconds + burstAtRate(bucketsOf(flow), rateBps) / rateBps;
  // A class with a share sends a packet in one piece, as late as when that share would have sent nearly all of it.
  const lagSeconds = tree.stages[0].service?.share === 1 ? 0 : flow.packetBits / rateBps;
  return queueingSeconds < Infinity ? { prices, rateBps, latencySeconds, queueingSeconds, lagSeconds } : null;
}
