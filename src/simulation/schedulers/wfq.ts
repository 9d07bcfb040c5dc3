import { type Packet, PacketQueue } from "../ports/packet.js";
import type { Discipline } from "./scheduler.js";
import { sharingScheduler } from "./sharing.js";

export const wfq = sharingScheduler(
  (listedWeight, linkClass) => linkClass?.weight ?? listedWeight,
  (weights) => new FairQueueing(weights),
);

/**
 * Packetised generalised processor sharing: of the waiting packets, the one that a fluid server would finish first.
 * That server's clock runs on the bits that its classes really get, so it follows stalls, random service and priority.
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

  add(packet: Packet, _: number, servedBits: number): void {
    const { queue } = packet.hop;
    this.advance(servedBits - this.servedBits);
    this.servedBits = servedBits;
    packet.stamp = Math.max(this.virtualTime, this.lastFinish[queue]) + packet.frameBits / this.weights[queue];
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
