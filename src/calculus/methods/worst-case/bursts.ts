import type { NetworkView } from "../../network-view.js";
import { regulates } from "../../queues/supply.js";
import { worstCaseBudgets } from "../tfa/worst-case-budgets.js";
import { checkedFixedPoint } from "./checked-fixed-point.js";
import { drainBps, type QueueService, queueServicesOf, worstStallBits } from "./queue-service.js";
import { type Hop, trunkGraphOf, type TrunkQueue } from "./trunk-graph.js";

const ROUNDS = 300;

/** The bursts with which traffic reaches each link, at its sustained rate. Infinite where there is no bound. */
export interface Bursts {
  readonly bitsByHop: Float64Array;
  readonly bitsByQueue: Float64Array;
  /** TFA's bound on each queue's delay, which limits their growth. */
  readonly tfaSeconds: readonly number[];
}

/** The service that a queue loses before its own traffic's turn: stalls and the cross queues' bursts. */
export function lostBits(queue: TrunkQueue, service: QueueService, bitsByQueue: Float64Array): number {
  return service.crossQueues.reduce(
    (sum, crossQueue) => sum + service.crossWeight * bitsByQueue[crossQueue.id],
    worstStallBits(queue, service),
  );
}

/**
 * At each hop a trunk's burst grows by its rate times the lower of its leftover latency and TFA's delay. Each cycle of
 * ports is solved by itself, so that one which barely settles costs no other its precision.
 */
export function burstsOf(network: NetworkView): Bursts {
  const { queues, hopCount } = network.shared(trunkGraphOf);
  const services = network.shared(queueServicesOf);
  const tfaSeconds = queues.map(({ atPort }) => worstCaseBudgets(network).delays.of(atPort));
  const [bitsByHop, bitsAfterHop] = [new Float64Array(hopCount), new Float64Array(hopCount)];
  const [bitsByQueue, totals] = [new Float64Array(queues.length), new Float64Array(queues.length)];
  const isRegulated = queues.map(({ atPort }) => regulates(atPort.port));
  const workBits: number[][] = [];

  const cross = ({ id, trunk, queue, previous }: Hop): void => {
    // A regulator may hold a trunk for longer than its leftover latencies.
    const bits = !previous ? trunk.burstBits : isRegulated[queue.id] ? Infinity : bitsAfterHop[previous.id];
    bitsByHop[id] = bits;
    totals[queue.id] += bits;
    let seconds = tfaSeconds[queue.id];
    const options = services[queue.id];
    for (let option = 0; option < options.length && bits < Infinity; option++) {
      const latencySeconds = (workBits[queue.id][option] - bits) / drainBps(queue, options[option], trunk.rateBps);
      if (latencySeconds < seconds) seconds = latencySeconds;
    }
    bitsAfterHop[id] = seconds < Infinity ? bits + trunk.rateBps * seconds : Infinity;
  };

  const { order } = network.queues;
  const components = order.components.map((): TrunkQueue[] => []);
  for (const queue of queues) components[order.placeOf(queue.atPort.port).component].push(queue);
  for (const component of components) {
    const hops = component.flatMap((queue) => queue.hops).sort((a, b) => a.id - b.id);
    const assume = (bursts: Float64Array): void =>
      component.forEach(({ id }, index) => (bitsByQueue[id] = bursts[index]));
    const propagate = (assumed: Float64Array): Float64Array => {
      assume(assumed);
      for (const queue of component) {
        const { id, packetBits } = queue;
        workBits[id] = services[id].map(
          (service) => lostBits(queue, service, bitsByQueue) + bitsByQueue[id] + packetBits,
        );
        totals[id] = 0;
      }
      hops.forEach(cross);
      return Float64Array.from(component, ({ id }) => totals[id]);
    };
    assume(propagate(checkedFixedPoint(component.length, propagate, ROUNDS)));
  }
  return { bitsByQueue, bitsByHop, tfaSeconds };
}
