import type { NetworkView } from "../../network-view.js";
import { regulates } from "../../queues/supply.js";
import { worstCaseBudgets } from "../tfa/worst-case-budgets.js";
import { checkedFixedPoint } from "./checked-fixed-point.js";
import { drainBps, type QueueService, queueServicesOf, worstStallBits } from "./queue-service.js";
import { trunkGraphOf, type TrunkQueue } from "./trunk-graph.js";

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

/** At each hop a trunk's burst grows by its rate times the lower of its leftover latency and TFA's delay. */
export function burstsOf(network: NetworkView): Bursts {
  const { trunks, queues, hopCount } = network.shared(trunkGraphOf);
  const services = network.shared(queueServicesOf);
  const tfaSeconds = queues.map(({ atPort }) => worstCaseBudgets(network).delays.of(atPort));
  const [bitsByHop, bitsAfterHop] = [new Float64Array(hopCount), new Float64Array(hopCount)];
  const isRegulated = queues.map(({ atPort }) => regulates(atPort.port));

  const propagate = (assumed: Float64Array): Float64Array => {
    const workBits = queues.map((queue) =>
      services[queue.id].map((service) => lostBits(queue, service, assumed) + assumed[queue.id] + queue.packetBits),
    );
    const totals = new Float64Array(queues.length);
    for (const { hops, rateBps, burstBits } of trunks) {
      for (const { id, queue, previous } of hops) {
        // A regulator may hold a trunk for longer than its leftover latencies.
        const bits = !previous ? burstBits : isRegulated[queue.id] ? Infinity : bitsAfterHop[previous.id];
        bitsByHop[id] = bits;
        totals[queue.id] += bits;
        let seconds = tfaSeconds[queue.id];
        const options = services[queue.id];
        for (let option = 0; option < options.length && bits < Infinity; option++) {
          const latencySeconds = (workBits[queue.id][option] - bits) / drainBps(queue, options[option], rateBps);
          if (latencySeconds < seconds) seconds = latencySeconds;
        }
        bitsAfterHop[id] = seconds < Infinity ? bits + rateBps * seconds : Infinity;
      }
    }
    return totals;
  };
  return { bitsByQueue: propagate(checkedFixedPoint(queues.length, propagate, ROUNDS)), bitsByHop, tfaSeconds };
}
