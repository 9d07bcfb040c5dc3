import { type Packet, PacketQueue } from "../ports/packet.js";
import type { Discipline, SimulatedScheduler } from "./scheduler.js";

export const wfq: SimulatedScheduler = {
  discipline: (link) => new FairQueueing(link.weights),
  queueOf: (flow) => flow.trafficClass,
  bufferOf: (flow) => flow.trafficClass,
  canDelay: () => true,
  overtakes: () => false,
  shareBps: (leftBps, { weights }, flow) =>
    (leftBps * weights[flow.trafficClass]) / weights.reduce((sum, weight) => sum + weight),
};

/**
 * Packetised generalised processor sharing: of the waiting packets, the one that a fluid server would finish first.
 * That server's clock runs on the bits that the link really sends, so it follows stalls and random service.
 */
class FairQueueing implements Discipline {
  private readonly queues: PacketQueue[];
  private readonly lastFinish: Float64Array;
  private virtualTime = 0;
  private servedBits = 0;

  constructor(private readonly weights: readonly number[]) {
    this.queues = weights.map(() => new PacketQueue());
    this.lastFinish = new Float64Array(weights.length);
  }

  add(packet: Packet, servedBits: number): void {
    const { queue } = packet.hop;
    this.advance(servedBits - this.servedBits);
    this.servedBits = servedBits;
    packet.stamp = Math.max(this.virtualTime, this.lastFinish[queue]) + packet.bits / this.weights[queue];
    this.lastFinish[queue] = packet.stamp;
    this.queues[queue].push(packet);
  }

  take(): Packet | null {
    let earliest: Packet | null = null;
    for (const { first } of this.queues) if (first && (!earliest || first.stamp < earliest.stamp)) earliest = first;
    if (earliest) return this.queues[earliest.hop.queue].shift();
    this.virtualTime = this.servedBits = 0;
    this.lastFinish.fill(0);
    return null;
  }

  private advance(bits: number): void {
    while (bits > 0) {
      let busyWeight = 0;
      let nextFinish = Infinity;
      for (let queue = 0; queue < this.weights.length; queue++) {
        if (this.lastFinish[queue] <= this.virtualTime) continue;
        busyWeight += this.weights[queue];
        nextFinish = Math.min(nextFinish, this.lastFinish[queue]);
      }
      if (busyWeight === 0) return;
      const bitsToFinish = (nextFinish - this.virtualTime) * busyWeight;
      this.virtualTime = bits < bitsToFinish ? this.virtualTime + bits / busyWeight : nextFinish;
      bits -= bitsToFinish;
    }
  }
}
