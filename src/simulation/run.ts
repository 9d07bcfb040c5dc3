import { Agenda } from "./agenda.js";
import { SIMULATION_LIMITS } from "./limits.js";
import { type Hop, Packet, type PacketObserver } from "./ports/packet.js";
import { connect } from "./ports/connect.js";
import { Random } from "./random.js";
import type { Scenario } from "./scenario.js";
import type { Outlet } from "./sources/sender.js";

/** Hears of the watched flow's packets that were sent before the run's end. Those that arrive do so in order. */
export interface Recorder {
  queued(bits: number, nowSeconds: number): void;
  arrived(sentSeconds: number, atSeconds: number, bits: number): void;
  lost(sentSeconds: number, bits: number): void;
  /** Nothing more will be heard. The run got as far as `endSeconds`. */
  close(endSeconds: number): void;
}

export interface RunOutcome {
  readonly events: number;
  readonly endSeconds: number;
  /** True if work or memory ran out. Packets still under way were then recorded with the delay they had so far. */
  readonly wasCutShort: boolean;
  /** Of the watched packets that really arrived. Infinity if none did. */
  readonly minDelaySeconds: number;
}

/** One run from an empty network, until `endSeconds` and then until the watched packets sent by then are through. */
export class Run implements PacketObserver {
  private readonly agenda: Agenda;
  /** The watched packets under way, in the order sent. */
  private readonly awaited = new Set<Packet>();
  private packetsInFlight = 0;
  private minDelaySeconds = Infinity;

  constructor(
    private readonly scenario: Scenario,
    private readonly recorder: Recorder,
    private readonly endSeconds: number,
    private readonly maxEvents: number,
  ) {
    this.agenda = new Agenda(maxEvents - scenario.startEvents);
  }

  play(...seedKeys: number[]): RunOutcome {
    const { agenda, awaited } = this;
    this.startSources(seedKeys);
    agenda.runWhile((dueSeconds) => this.hasRoom() && (dueSeconds < this.endSeconds || awaited.size > 0));

    const wasCutShort = !this.hasRoom();
    const endSeconds = wasCutShort ? Math.min(agenda.nowSeconds, this.endSeconds) : this.endSeconds;
    for (const { sentSeconds, bits } of awaited) this.recorder.arrived(sentSeconds, agenda.nowSeconds, bits);
    this.recorder.close(endSeconds);
    const events = this.maxEvents - Math.max(0, agenda.eventsLeft);
    return { events, endSeconds, wasCutShort, minDelaySeconds: this.minDelaySeconds };
  }

  queued(bits: number, nowSeconds: number): void {
    if (nowSeconds < this.endSeconds) this.recorder.queued(bits, nowSeconds);
  }

  arrived(packet: Packet, atSeconds: number): void {
    if (!this.retire(packet)) return;
    this.minDelaySeconds = Math.min(this.minDelaySeconds, atSeconds - packet.sentSeconds);
    this.recorder.arrived(packet.sentSeconds, atSeconds, packet.bits);
  }

  lost(packet: Packet): void {
    if (this.retire(packet)) this.recorder.lost(packet.sentSeconds, packet.bits);
  }

  copied(): void {
    this.packetsInFlight++;
  }

  private retire(packet: Packet): boolean {
    this.packetsInFlight--;
    return packet.hop.isWatched && this.awaited.delete(packet);
  }

  private hasRoom(): boolean {
    return this.agenda.eventsLeft > 0 && this.packetsInFlight < SIMULATION_LIMITS.maxPacketsInFlight;
  }

  /** The flows of a group each get a copy of one random stream, so that equal models move in step. */
  private startSources(seedKeys: readonly number[]): void {
    const { agenda, scenario } = this;
    const shared = new Random(...seedKeys);
    const firstHops = connect(scenario, agenda, shared, this);
    const groups = new Map<string, number>();
    for (const { flow, sender, senders, copies } of scenario.flowSenders) {
      const group = flow.correlationGroup;
      if (group !== null && !groups.has(group)) groups.set(group, groups.size);
      const hops = firstHops.get(flow) ?? [];
      const outlet: Outlet = {
        agenda,
        random: group === null ? shared : new Random(...seedKeys, groups.get(group) as number),
        send: (bits, nowSeconds) => {
          this.inject(hops, bits, nowSeconds);
          for (let copy = 1; copy < copies && this.hasRoom(); copy++, agenda.eventsLeft--) {
            this.inject(hops, bits, nowSeconds);
          }
        },
      };
      for (let started = 0; started < senders; started++) sender.start(outlet);
    }
  }

  private inject(hops: readonly Hop[], bits: number, nowSeconds: number): void {
    for (const hop of hops) {
      const packet = new Packet(hop, bits, nowSeconds);
      this.packetsInFlight++;
      if (hop.isWatched && nowSeconds < this.endSeconds) this.awaited.add(packet);
      hop.port.accept(packet, nowSeconds);
    }
  }
}
