import type { NetworkView } from "../../network-view.js";
import { lastPortOf, type Receiver } from "../../receiver.js";
import type { Basis } from "../../schedulers/scheduler.js";
import { burstsOf, lostBits } from "../worst-case/bursts.js";
import { charge, Prices } from "../worst-case/prices.js";
import { isFifo, type QueueService, serviceUnder } from "../worst-case/queue-service.js";
import { hopsTo, restOf, type Trunk, type TrunkQueue, workShareOf } from "../worst-case/trunk-graph.js";
import { type Stage, unfold } from "../worst-case/unfold.js";

const MAX_VISITS = 12_000;
/** Only a cycle has more levels than there are links upstream. Each turn of it adds less than the one before. */
const CYCLE_LEVELS = 32;

/** A flow's unfolded network with the weights of Algorithm 1 of Bouillard and Nowak, extended to trees. */
export interface WeightedTree {
  readonly trunk: Trunk;
  readonly stages: readonly Stage[];
  /** By stage and exit depth: the seconds of delay that a bit costs there (1/ℛ in the paper). Empty at a cut. */
  readonly weights: readonly (readonly number[])[];
}

export function weightedTreeOf(receiver: Receiver, basis: Basis): WeightedTree | null {
  const { network, flow } = receiver;
  const [last] = hopsTo(receiver).slice(-1);
  const { trunk } = last;
  const stages = unfold(last, {
    serviceOf: (queue) => stageServiceOf(network, queue, basis),
    holdsCrossQueues: true,
    // Behind queues that keep order a deep tree seldom pays, least of all for each of many paths.
    maxVisits: MAX_VISITS * workShareOf(trunk) ** (isFifo(last.queue) ? 2 : 1),
    maxLevel: network.queues.order.upstreamCountOf(lastPortOf(receiver)) + CYCLE_LEVELS,
  });
  if (!stages) return null;
  const restBps = restOf(trunk, flow).rateBps;
  const weights: number[][] = [];
  for (const stage of stages) {
    const next = stage.parent ? weights[stage.parent.id] : [];
    weights.push(stage.service ? weigh(stage, stage.service.grossBps, next, restBps) : []);
  }
  return { trunk, stages, weights };
}

/** Algorithm 1 counts all bits of a stage alike, so cross traffic that weighs less is taken off the service at its known bursts. */
function stageServiceOf(network: NetworkView, queue: TrunkQueue, basis: Basis): QueueService | undefined {
  const service = serviceUnder(network, queue, basis);
  if (!service || service.crossWeight === 1 || service.crossQueues.length === 0) return service;
  const stallBits = lostBits(queue, service, network.shared(burstsOf).bitsByQueue);
  return stallBits < Infinity ? { ...service, crossQueues: [], grossBps: service.rateBps, stallBits } : undefined;
}

/** Solves c·R = [on the path] + Σ rate·max(c, next weight), whose root is the largest of the candidates. */
function weigh(stage: Stage, grossBps: number, next: readonly number[], restBps: number): number[] {
  const ratesBps = new Array<number>(stage.depth + 1).fill(0);
  let spareBps = grossBps;
  for (const { hop, exitDepth } of stage.strands) {
    const rateBps = hop === stage.own ? restBps : hop.trunk.rateBps;
    ratesBps[exitDepth] += rateBps;
    spareBps -= rateBps;
  }
  let cost = stage.own ? 1 : 0;
  let weight = cost / spareBps;
  next.forEach((nextWeight, exitDepth) => {
    cost += ratesBps[exitDepth] * nextWeight;
    spareBps += ratesBps[exitDepth];
    weight = Math.max(weight, cost / spareBps);
  });
  return [...next.map((nextWeight) => Math.max(weight, nextWeight)), weight];
}

/** A stage that feeds another holds each packet back until it is whole. */
export function heldBits(stage: Stage, service: QueueService): number {
  return stage.parent
    ? Math.max(stage.queue.packetBits, ...service.crossQueues.map((crossQueue) => crossQueue.packetBits))
    : 0;
}

/** Adds up the weights of each burst's and each link's copies, leaving out what lies behind the stages in `closed`. */
export function pricesOf({ trunk, stages, weights }: WeightedTree, closed: ReadonlySet<Stage>): Prices {
  const first = stages.find((stage) => stage.own && !stage.own.previous) ?? stages[0];
  const prices = new Prices(1 / weights[first.id][0]);
  const reached = [stages[0]];
  for (const stage of reached) {
    const { service, parent } = stage;
    if (!service || closed.has(stage)) {
      for (const { hop, exitDepth } of stage.onward) charge(prices.cuts, hop, weights[parent?.id ?? 0][exitDepth]);
      continue;
    }
    const weight = weights[stage.id];
    prices.fixedSeconds += weight[stage.depth] * (service.stallBits + heldBits(stage, service));
    charge(prices.stalls, stage.queue.link, weight[stage.depth] * service.share);
    for (const { hop, exitDepth } of stage.strands) {
      if (hop.previous) continue;
      charge(prices.bursts, hop.trunk, weight[exitDepth]);
      if (hop.trunk === trunk && hop !== stage.own) prices.own += weight[exitDepth];
    }
    for (const feeder of stage.feeders) reached.push(feeder);
  }
  return prices;
}
