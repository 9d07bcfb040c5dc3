import type { BestEffort } from "./best-effort.js";
import type { Regulator, Tokens } from "./regulator.js";

/** One copy of a flow at one port. */
export interface Hop {
  readonly port: {
    accept(packet: Packet, nowSeconds: number): void;
    /** For a packet that was accepted, and that a regulator now lets go. */
    enqueue(packet: Packet, nowSeconds: number): void;
  };
  /** Which of the port's queues the flow joins. */
  readonly queue: number;
  /** Which of the port's buffers it fills. */
  readonly buffer: number;
  readonly isWatched: boolean;
  /** Where the packet goes on, and where further copies of it go. */
  readonly next: Hop | null;
  readonly branches?: readonly Hop[];
  /** Where it waits before its queue, and for what. Without tokens it only waits its turn. */
  readonly regulator?: Regulator;
  readonly tokens?: Tokens;
  /** Set if no flow declared the packet. */
  readonly bestEffort?: BestEffort;
}

export class Packet {
  /** Its virtual finishing time in a fair queue, or the time at which it leaves a wire. */
  stamp = 0;
  /** With the overhead of the link that it is at. */
  frameBits = 0;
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
  /** One more packet is under way. */
  copied(): void;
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
