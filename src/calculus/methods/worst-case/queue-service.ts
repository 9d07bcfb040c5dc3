import type { NetworkView } from "../../network-view.js";
import { RATE_ROUNDING } from "../../numerics/rate-rounding.js";
import { total } from "../../numerics/total.js";
import { rateLeftBy, regulates } from "../../queues/supply.js";
import type { Basis, LeftoverService } from "../../schedulers/scheduler.js";
import { trunkGraphOf, type TrunkQueue } from "./trunk-graph.js";

/** Taken off every link's rate. It outweighs the rounding in the sums of rates, and so rounds each bound outward. */
const RATE_MARGIN = 1e-10;

/**
 * A queue and its cross queues, taken together, are served at `grossBps` after `stallBits / grossBps`. That leaves the queue
 * `rateBps` after `(stallBits + their bursts) / rateBps`.
 */
export interface QueueService {
  readonly basis: Basis | null;
  readonly crossQueues: readonly TrunkQueue[];
  /** How much each bit of theirs counts. */
  readonly crossWeight: number;
  /** The part of the link's rate that `grossBps` is. */
  readonly share: number;
  readonly grossBps: number;
  readonly rateBps: number;
  /** The service lost to the link's latency and to other classes' packets. */
  readonly stallBits: number;
  /** Set where its traffic takes all of the rate, so that each part is left just its own. */
  readonly isFull?: boolean;
}

/** By queue id. A queue has none if it is overloaded or behind a regulator, or if its link's service is random and has no `ebl` tail. */
export function queueServicesOf(network: NetworkView): readonly (readonly QueueService[])[] {
  return network.shared(trunkGraphOf).queues.map((queue) => {
    const { kind } = queue.link.service;
    if (kind !== "constant" && kind !== "ebl") return [];
    if (regulates(queue.atPort.port)) return [];
    return queue.atPort.supply.services.flatMap((leftover) => {
      const service = rateLatencyOf(queue, leftover);
      if (queue.rateBps < service.rateBps) return [service];
      // Where order is kept, TFA bounds a link that is exactly full.
      const crossBps = total(service.crossQueues, ({ rateBps }) => rateBps);
      // The last digit of a sum depends on the order of the flows, and must not decide.
      const isFull =
        !isFifo(queue) && queue.rateBps * (1 - RATE_ROUNDING) <= rateLeftBy(leftover, queue.atPort, crossBps);
      return isFull ? [{ ...service, rateBps: queue.rateBps, isFull }] : [];
    });
  });
}

/** Only a service with rate to spare, which the methods on trees need. */
export function serviceUnder(network: NetworkView, queue: TrunkQueue, basis: Basis): QueueService | undefined {
  const services = network.shared(queueServicesOf)[queue.id];
  return services.find((service) => !service.isFull && (service.basis ?? basis) === basis);
}

/** The bases that can give different results in this network. */
export function basesOf(network: NetworkView): readonly Basis[] {
  const hasChoice = network.shared(queueServicesOf).some((services) => services.some(({ basis }) => basis !== null));
  return hasChoice ? ["leftover", "share"] : ["leftover"];
}

/** An `ebl` link may stall for any time. */
export function worstStallBits(queue: TrunkQueue, service: QueueService): number {
  return queue.link.service.kind === "constant" ? service.stallBits : Infinity;
}

export function isFifo(queue: TrunkQueue): boolean {
  return queue.atPort.port.scheduler.keepsOrder;
}

/** The rate that a queue's service leaves to the part of its traffic that has this rate. */
export function leftoverBps(queue: TrunkQueue, service: QueueService, ownBps: number): number {
  return service.isFull ? ownBps : service.rateBps - Math.max(0, queue.rateBps - ownBps);
}

/** The rate at which the work ahead of that part drains: under FIFO, later arrivals do not slow it. */
export function drainBps(queue: TrunkQueue, service: QueueService, ownBps: number): number {
  return isFifo(queue) ? service.rateBps : leftoverBps(queue, service, ownBps);
}

function rateLatencyOf({ link, siblings }: TrunkQueue, service: LeftoverService): QueueService {
  const { basis, share, crossWeight, blockingBits } = service;
  const crossQueues = siblings.filter(({ atPort }) => service.crossQueues.includes(atPort));
  const grossBps = share * link.rateBps * (1 - RATE_MARGIN);
  return {
    basis,
    crossQueues,
    crossWeight,
    share,
    grossBps,
    rateBps: grossBps - crossWeight * total(crossQueues, (crossQueue) => crossQueue.rateBps),
    stallBits: share * link.rateBps * link.latencySeconds + blockingBits,
  };
}
