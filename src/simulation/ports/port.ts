import { classOf, type Link } from "../../network/link.js";
import type { Actor, Agenda } from "../agenda.js";
import { schedulerOf } from "../schedulers/index.js";
import type { Discipline } from "../schedulers/scheduler.js";
import type { BestEffort, FilledPort } from "./best-effort.js";
import { Packet, type PacketObserver, PacketQueue } from "./packet.js";
import type { Server, Stint } from "./servers.js";

/** A buffer that is filled exactly must not overflow by a rounding error. */
const BUFFER_SLACK = 1 + 1e-9;

export function bufferBitsOf(link: Link, trafficClass: number): number {
  return classOf(link, trafficClass)?.bufferBits ?? link.bufferBits;
}

/** A link's output port. It stalls for the link's whole latency each time that it gets something that it may send. */
export class Port implements Actor, FilledPort {
  readonly bestEfforts: BestEffort[] = [];
  /** Those that wait in its queues or are being sent. */
  declaredPackets = 0;
  private readonly discipline: Discipline;
  private readonly wire: Wire;
  private readonly overheadBits: number;
  private readonly buffers: { readonly roomBits: number; heldBits: number }[] = [];
  private readonly stint: Stint = { startSeconds: -Infinity, endSeconds: -Infinity, bits: 0 };
  private isBusy = false;
  private sending: Packet | null = null;
  private unsentBits = 0;
  /** In this busy period, before the current stint. */
  private servedBits = 0;
  /** Wakes the port when a shaper lets a class send again. */
  private alarmSeconds = Infinity;
  private readonly alarm: Actor = {
    act: (nowSeconds) => {
      if (nowSeconds < this.alarmSeconds) return;
      this.alarmSeconds = Infinity;
      this.wake(nowSeconds);
    },
  };

  constructor(
    private readonly link: Link,
    private readonly server: Server,
    private readonly agenda: Agenda,
    private readonly observer: PacketObserver,
  ) {
    this.discipline = schedulerOf(link).discipline(link);
    this.wire = new Wire(link.propagationSeconds, agenda);
    this.overheadBits = link.overheadBits ?? 0;
  }

  accept(packet: Packet, nowSeconds: number): void {
    const { buffers } = this;
    const { buffer, isWatched, regulator } = packet.hop;
    while (buffers.length <= buffer) buffers.push({ roomBits: bufferBitsOf(this.link, buffers.length), heldBits: 0 });
    const heldBits = buffers[buffer].heldBits + packet.bits + this.overheadBits;
    if (heldBits > buffers[buffer].roomBits * BUFFER_SLACK) return this.observer.lost(packet);
    buffers[buffer].heldBits = heldBits;
    if (isWatched) this.observer.queued(packet.bits, nowSeconds);
    if (regulator) regulator.hold(packet, nowSeconds);
    else this.enqueue(packet, nowSeconds);
  }

  enqueue(packet: Packet, nowSeconds: number): void {
    this.declaredPackets++;
    for (const bestEffort of this.bestEfforts) bestEffort.forestall(nowSeconds);
    this.add(packet, nowSeconds);
    this.wake(nowSeconds);
  }

  add(packet: Packet, nowSeconds: number): void {
    packet.frameBits = packet.bits + this.overheadBits;
    this.discipline.add(packet, nowSeconds, this.servedBitsAt(nowSeconds));
  }

  /** Unless the port has a shaper, call it only once a packet has been added. */
  wake(nowSeconds: number): void {
    if (this.isBusy) return;
    const eligibleSeconds = this.discipline.eligibleSeconds?.() ?? nowSeconds;
    if (eligibleSeconds > nowSeconds) return this.setAlarm(eligibleSeconds);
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
    const begun = this.sending ? null : this.discipline.take(nowSeconds);
    if (begun) {
      this.sending = begun;
      this.unsentBits = begun.frameBits;
    } else if (!this.sending) {
      this.isBusy = false;
      this.servedBits = 0;
      return this.setAlarm(this.discipline.eligibleSeconds?.() ?? Infinity);
    }
    this.server(this.stint, nowSeconds, this.unsentBits);
    this.agenda.schedule(this, this.stint.endSeconds);
    begun?.hop.bestEffort?.taken(nowSeconds);
  }

  private setAlarm(dueSeconds: number): void {
    if (dueSeconds >= this.alarmSeconds) return;
    this.alarmSeconds = dueSeconds;
    this.agenda.schedule(this.alarm, dueSeconds);
  }

  private release(packet: Packet, nowSeconds: number): void {
    const { buffer, isWatched, next, branches, bestEffort } = packet.hop;
    this.sending = null;
    if (bestEffort) return;
    this.declaredPackets--;
    this.buffers[buffer].heldBits -= packet.frameBits;
    if (isWatched) this.observer.queued(-packet.bits, nowSeconds);
    branches?.forEach((branch) => {
      this.observer.copied();
      this.wire.carry(new Packet(branch, packet.bits, packet.sentSeconds), nowSeconds);
    });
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
