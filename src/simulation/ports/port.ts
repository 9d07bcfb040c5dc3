import type { Flow } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import type { Actor, Agenda } from "../agenda.js";
import type { Random } from "../random.js";
import { schedulerOf } from "../schedulers/index.js";
import type { Discipline } from "../schedulers/scheduler.js";
import type { Scope } from "../scope.js";
import { type Hop, type Packet, type PacketObserver, PacketQueue } from "./packet.js";
import { type Server, serverOf, type Stint } from "./servers.js";

/** A buffer that is filled exactly must not overflow by a rounding error. */
const BUFFER_SLACK = 1 + 1e-9;

/** A link's output port. It stalls for the link's whole latency at the start of every busy period. */
export class Port implements Actor {
  private readonly discipline: Discipline;
  private readonly wire: Wire;
  private readonly bufferedBits: number[] = [];
  private readonly stint: Stint = { startSeconds: -Infinity, endSeconds: -Infinity, bits: 0 };
  private isBusy = false;
  private sending: Packet | null = null;
  private unsentBits = 0;
  /** In this busy period, before the current stint. */
  private servedBits = 0;

  constructor(
    private readonly link: Link,
    private readonly server: Server,
    private readonly agenda: Agenda,
    private readonly observer: PacketObserver,
  ) {
    this.discipline = schedulerOf(link).discipline(link);
    this.wire = new Wire(link.propagationSeconds, agenda);
  }

  accept(packet: Packet, nowSeconds: number): void {
    const { buffer, isWatched } = packet.hop;
    while (this.bufferedBits.length <= buffer) this.bufferedBits.push(0);
    if (this.bufferedBits[buffer] + packet.bits > this.link.bufferBits * BUFFER_SLACK) {
      return this.observer.lost(packet);
    }
    this.bufferedBits[buffer] += packet.bits;
    if (isWatched) this.observer.queued(packet.bits, nowSeconds);
    this.discipline.add(packet, this.servedBitsAt(nowSeconds));
    if (this.isBusy) return;
    this.isBusy = true;
    if (this.link.latencySeconds > 0) this.agenda.schedule(this, nowSeconds + this.link.latencySeconds);
    else this.serve(nowSeconds);
  }

  act(nowSeconds: number): void {
    if (this.sending) {
      this.servedBits += this.stint.bits;
      this.unsentBits -= this.stint.bits;
      if (this.unsentBits <= 0) this.release(this.sending, nowSeconds);
    }
    this.serve(nowSeconds);
  }

  private serve(nowSeconds: number): void {
    if (!this.sending) {
      this.sending = this.discipline.take();
      if (!this.sending) {
        this.isBusy = false;
        this.servedBits = 0;
        return;
      }
      this.unsentBits = this.sending.bits;
    }
    this.server(this.stint, nowSeconds, this.unsentBits);
    this.agenda.schedule(this, this.stint.endSeconds);
  }

  private release(packet: Packet, nowSeconds: number): void {
    const { buffer, isWatched, next } = packet.hop;
    this.sending = null;
    this.bufferedBits[buffer] -= packet.bits;
    if (isWatched) this.observer.queued(-packet.bits, nowSeconds);
    if (!next) return this.observer.arrived(packet, nowSeconds + this.link.propagationSeconds);
    packet.hop = next;
    this.wire.carry(packet, nowSeconds);
  }

  private servedBitsAt(nowSeconds: number): number {
    const { startSeconds, endSeconds, bits } = this.stint;
    if (!this.sending || nowSeconds <= startSeconds) return this.servedBits;
    return this.servedBits + (bits * (nowSeconds - startSeconds)) / (endSeconds - startSeconds);
  }
}

/** Hands each packet to the port of its hop after a fixed delay. */
class Wire implements Actor {
  private readonly packets = new PacketQueue();

  constructor(
    private readonly propagationSeconds: number,
    private readonly agenda: Agenda,
  ) {}

  carry(packet: Packet, nowSeconds: number): void {
    if (this.propagationSeconds === 0) return packet.hop.port.accept(packet, nowSeconds);
    packet.stamp = nowSeconds + this.propagationSeconds;
    if (!this.packets.first) this.agenda.schedule(this, packet.stamp);
    this.packets.push(packet);
  }

  act(nowSeconds: number): void {
    const packet = this.packets.shift() as Packet;
    if (this.packets.first) this.agenda.schedule(this, this.packets.first.stamp);
    packet.hop.port.accept(packet, nowSeconds);
  }
}

/** Builds empty ports, and returns each flow's first hop. */
export function connect(scope: Scope, agenda: Agenda, random: Random, observer: PacketObserver): Map<Flow, Hop> {
  const ports = new Map<Link, Port>();
  for (const link of scope.links) {
    const server = serverOf(link, scope.watched.path.includes(link.name), random);
    ports.set(link, new Port(link, server, agenda, observer));
  }

  const firstHops = new Map<Flow, Hop>();
  for (const [flow, path] of scope.paths) {
    const isWatched = flow === scope.watched;
    let next: Hop | null = null;
    for (const link of path.toReversed()) {
      const scheduler = schedulerOf(link);
      const queue = scheduler.queueOf(flow, isWatched ? "watched" : next ? "continuing" : "ending");
      next = { port: ports.get(link) as Port, queue, buffer: scheduler.bufferOf(flow), isWatched, next };
    }
    firstHops.set(flow, next as Hop);
  }
  return firstHops;
}
