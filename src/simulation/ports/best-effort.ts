import type { Link } from "../../network/link.js";
import type { Actor, Agenda } from "../agenda.js";
import type { BestEffortPattern } from "../conduct.js";
import type { Random } from "../random.js";
import { schedulerOf } from "../schedulers/index.js";
import { type Hop, Packet } from "./packet.js";

/** On and off periods last this many largest packets on average. */
const SPELL_PACKETS = 8;
/** Unless it is always full, this share of its packets is of a random size, which leaves odd deficits and credits. */
const ODD_SIZE_PROBABILITY = 1 / 4;
const MOST_WAITING_PACKETS = 64;

/** What best effort needs of its port. */
export interface FilledPort {
  /** Queues a packet without starting the link. */
  add(packet: Packet, nowSeconds: number): void;
  wake(nowSeconds: number): void;
  readonly declaredPackets: number;
}

export interface BestEffortSetting {
  readonly link: Link;
  readonly trafficClass: number;
  readonly packetBits: number;
  /** Of any class at the port. */
  readonly largestPacketBits: number;
  readonly pattern: BestEffortPattern;
}

/** At most, with the link to itself. */
export function bestEffortEventsPerSecond(link: Link, pattern: BestEffortPattern): number {
  const sizes = (link.classes ?? []).flatMap(({ bestEffortBits }) => bestEffortBits ?? []);
  const packetsPerSecond = link.rateBps / (Math.min(...sizes) + (link.overheadBits ?? 0));
  return packetsPerSecond * (pattern === "alwaysFull" ? 1 : 1 + ODD_SIZE_PROBABILITY + sizes.length / SPELL_PACKETS);
}

/** The undeclared traffic of one class. While it is on, the class never runs dry. It takes up no buffer. */
export class BestEffort implements Actor {
  private readonly hop: Hop;
  /** Enough to outlast any one packet, so that WFQ's fluid server too sees the class as full. */
  private readonly fullPackets: number;
  private waitingPackets = 0;
  private isOn = false;

  constructor(
    private readonly setting: BestEffortSetting,
    private readonly port: Hop["port"] & FilledPort,
    private readonly agenda: Agenda,
    private readonly random: Random,
  ) {
    const { link, trafficClass, packetBits, largestPacketBits, pattern } = setting;
    const queue = schedulerOf(link).queueOf({ trafficClass }, "ending");
    this.hop = { port, queue, buffer: 0, isWatched: false, next: null, bestEffort: this };
    this.fullPackets = Math.min(1 + Math.ceil(largestPacketBits / packetBits), MOST_WAITING_PACKETS);
    if (pattern !== "justAhead") agenda.schedule(this, 0);
  }

  act(nowSeconds: number): void {
    const { link, packetBits, pattern } = this.setting;
    this.isOn = !this.isOn;
    if (this.isOn) {
      this.fill(nowSeconds);
      this.port.wake(nowSeconds);
    }
    if (pattern !== "onAndOff") return;
    const packetSeconds = (packetBits + (link.overheadBits ?? 0)) / link.rateBps;
    this.agenda.schedule(this, nowSeconds + this.random.exponential(SPELL_PACKETS * packetSeconds));
  }

  /** A declared packet is about to join a queue of the port. */
  forestall(nowSeconds: number): void {
    if (this.setting.pattern !== "justAhead") return;
    this.fill(nowSeconds);
    this.port.wake(nowSeconds);
  }

  /** The link has begun one of its packets. */
  taken(nowSeconds: number): void {
    this.waitingPackets--;
    if (this.setting.pattern === "justAhead" ? this.port.declaredPackets > 0 : this.isOn) this.fill(nowSeconds);
  }

  private fill(nowSeconds: number): void {
    const { packetBits, pattern } = this.setting;
    for (; this.waitingPackets < this.fullPackets; this.waitingPackets++) {
      const isOdd = pattern !== "alwaysFull" && this.random.uniform() < ODD_SIZE_PROBABILITY;
      this.port.add(new Packet(this.hop, packetBits * (isOdd ? this.random.uniform() : 1), nowSeconds), nowSeconds);
    }
  }
}
