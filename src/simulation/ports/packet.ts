/** One step of a flow's path. */
export interface Hop {
  readonly port: { accept(packet: Packet, nowSeconds: number): void };
  /** Which of the port's queues the flow joins. */
  readonly queue: number;
  /** Which of the port's buffers it fills. */
  readonly buffer: number;
  readonly isWatched: boolean;
  readonly next: Hop | null;
}

export class Packet {
  /** Its virtual finishing time in a fair queue, or the time at which it leaves a wire. */
  stamp = 0;
  behind: Packet | null = null;

  constructor(
    public hop: Hop,
    readonly bits: number,
    readonly sentSeconds: number,
  ) {}
}

/** What ports report. */
export interface PacketObserver {
  /** The watched flow has this much more in the queues, or less if negative. */
  queued(bits: number, nowSeconds: number): void;
  arrived(packet: Packet, atSeconds: number): void;
  lost(packet: Packet): void;
}

/** First in, first out. A packet is in at most one queue. */
export class PacketQueue {
  first: Packet | null = null;
  private last: Packet | null = null;

  push(packet: Packet): void {
    packet.behind = null;
    if (this.first && this.last) this.last.behind = packet;
    else this.first = packet;
    this.last = packet;
  }

  shift(): Packet | null {
    const packet = this.first;
    if (packet) this.first = packet.behind;
    return packet;
  }
}
