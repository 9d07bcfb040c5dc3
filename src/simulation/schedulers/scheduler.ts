import type { Flow } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import { type Packet, PacketQueue } from "../ports/packet.js";

/** All that the simulator knows of a scheduler. */
export interface SimulatedScheduler {
  /** For one port, which starts empty. */
  discipline(link: Link): Discipline;
  /** Which of the discipline's queues a flow joins, and which of the port's buffers it fills. */
  queueOf(flow: Pick<Flow, "trafficClass">, role: Role): number;
  bufferOf(flow: Flow): number;
  /** If not, the other flow may be left out of the simulation. */
  canDelay(other: Flow, flow: Flow, link: Link): boolean;
  /** A flow can count on its share of the rate that is left by those that overtake it. All of it, if omitted. */
  overtakes(other: Flow, flow: Flow, link: Link): boolean;
  shareBps?(leftBps: number, link: Link, flow: Flow): number;
  /** The most that a class can send in the long run, beside these loads by class. That of best effort is Infinity. */
  mostBps?(link: Link, trafficClass: number, loadsBps: ReadonlyMap<number, number>): number;
  /** Which behaviour was chosen, where the scheduler allows many. */
  readonly note?: string;
}

/** What a flow is at a link: the one that is watched, or another that ends there or goes on. */
export type Role = "watched" | "ending" | "continuing";

/** The order in which a port sends. */
export interface Discipline {
  /** `servedBits` is all that the port has sent in this busy period. */
  add(packet: Packet, nowSeconds: number, servedBits: number): void;
  /** Called each time that the link becomes free. Null ends the busy period. */
  take(nowSeconds: number): Packet | null;
  /** If it may hold packets while the link idles: from when it has one to send. Infinity if it is empty. */
  eligibleSeconds?(): number;
}

/** The lowest queue first. With one queue this is FIFO. */
export class StrictOrder implements Discipline {
  private readonly queues: PacketQueue[] = [];

  add(packet: Packet): void {
    while (this.queues.length <= packet.hop.queue) this.queues.push(new PacketQueue());
    this.queues[packet.hop.queue].push(packet);
  }

  take(): Packet | null {
    for (const queue of this.queues) if (queue.first) return queue.shift();
    return null;
  }
}
