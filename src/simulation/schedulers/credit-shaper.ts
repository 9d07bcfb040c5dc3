import type { LinkClass } from "../../network/link-class.js";
import { type Packet, PacketQueue } from "../ports/packet.js";
import type { Discipline } from "./scheduler.js";

/** A debt of this share of a packet is put down to rounding. Else it would end the busy period, and cost another stall. */
const ROUNDING = 1e-8;

interface ShapedQueue {
  readonly packets: PacketQueue;
  /** Infinity without a shaper. */
  readonly idleSlopeBps: number;
  /** Its credit is the idle slope times the time since then, so it rises whoever is sending. */
  zeroCreditSeconds: number;
}

/** Strict priority among the classes whose credit is not negative: IEEE 802.1Q, 8.6.8.2, which was 802.1Qav. */
export class CreditShapedOrder implements Discipline {
  private readonly queues: ShapedQueue[] = [];
  private sending: ShapedQueue | null = null;

  constructor(private readonly classes: readonly LinkClass[]) {}

  add(packet: Packet, nowSeconds: number): void {
    const { queues } = this;
    while (queues.length <= packet.hop.queue) {
      const idleSlopeBps = this.classes.find(({ trafficClass }) => trafficClass === queues.length)?.idleSlopeBps;
      queues.push({ packets: new PacketQueue(), idleSlopeBps: idleSlopeBps ?? Infinity, zeroCreditSeconds: 0 });
    }
    const queue = queues[packet.hop.queue];
    // A class with nothing to send keeps its debt, but no credit.
    if (!queue.packets.first && queue !== this.sending) {
      queue.zeroCreditSeconds = Math.max(queue.zeroCreditSeconds, nowSeconds);
    }
    queue.packets.push(packet);
  }

  take(nowSeconds: number): Packet | null {
    this.sending = this.queues.find((queue) => eligibleSecondsOf(queue) <= nowSeconds) ?? null;
    if (!this.sending) return null;
    const packet = this.sending.packets.shift() as Packet;
    this.sending.zeroCreditSeconds += packet.frameBits / this.sending.idleSlopeBps;
    return packet;
  }

  eligibleSeconds(): number {
    return this.queues.reduce((earliest, queue) => Math.min(earliest, eligibleSecondsOf(queue)), Infinity);
  }
}

function eligibleSecondsOf({ packets, idleSlopeBps, zeroCreditSeconds }: ShapedQueue): number {
  return packets.first ? zeroCreditSeconds - (ROUNDING * packets.first.frameBits) / idleSlopeBps : Infinity;
}
