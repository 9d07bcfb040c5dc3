import type { Actor, Agenda } from "../agenda.js";
import type { Bucket } from "../sources/sender.js";
import { type Packet, PacketQueue } from "./packet.js";

/** A token bucket that starts full, kept as in 802.1Qcr by the time at which it was, or would have been, empty. */
export class Tokens {
  private emptySeconds = -Infinity;

  constructor(private readonly bucket: Bucket) {}

  readySeconds(bits: number): number {
    return this.emptySeconds + bits / this.bucket.rateBps;
  }

  spend(bits: number, nowSeconds: number): void {
    const { depthBits, rateBps } = this.bucket;
    this.emptySeconds = Math.max(this.emptySeconds, nowSeconds - depthBits / rateBps) + bits / rateBps;
  }
}

/** One FIFO queue of a regulator. Only its head is examined, and goes on once its own flow has the tokens. */
export class Regulator implements Actor {
  private readonly packets = new PacketQueue();

  constructor(private readonly agenda: Agenda) {}

  hold(packet: Packet, nowSeconds: number): void {
    this.packets.push(packet);
    if (this.packets.first === packet) this.act(nowSeconds);
  }

  act(nowSeconds: number): void {
    for (let head = this.packets.first; head; head = this.packets.first) {
      const { tokens, port } = head.hop;
      const readySeconds = tokens?.readySeconds(head.bits) ?? nowSeconds;
      if (readySeconds > nowSeconds) return this.agenda.schedule(this, readySeconds);
      tokens?.spend(head.bits, nowSeconds);
      this.packets.shift();
      port.enqueue(head, nowSeconds);
    }
  }
}
