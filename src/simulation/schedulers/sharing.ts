import type { LinkClass } from "../../network/link-class.js";
import { classOf, type Link, meanServiceRateBps } from "../../network/link.js";
import type { Packet } from "../ports/packet.js";
import { type Discipline, type SimulatedScheduler, StrictOrder } from "./scheduler.js";

/** A scheduler whose classes share, by their weights or quanta, what those with `priority` leave of the link. */
export function sharingScheduler(
  shareOf: (listedWeight: number, linkClass?: LinkClass) => number,
  sharedDiscipline: (shares: readonly number[]) => Discipline,
): SimulatedScheduler {
  /** By traffic class. Zero for one that takes no turns. */
  const sharesOf = (link: Link): number[] => {
    const length = Math.max(link.weights.length, ...(link.classes ?? []).map(({ trafficClass }) => trafficClass + 1));
    return Array.from({ length }, (_, trafficClass) =>
      hasPriority(link, trafficClass) ? 0 : shareOf(link.weights[trafficClass] ?? 0, classOf(link, trafficClass)),
    );
  };
  return {
    discipline(link) {
      const shares = sharesOf(link);
      const shared = sharedDiscipline(shares);
      return link.classes?.some(({ priority }) => priority) ? new PriorityFirst(shares, shared) : shared;
    },
    queueOf: (flow) => flow.trafficClass,
    bufferOf: (flow) => flow.trafficClass,
    canDelay: (other, flow, link) => other.packetBits > 0 || !goesBefore(link, flow.trafficClass, other.trafficClass),
    overtakes: (other, flow, link) => goesBefore(link, other.trafficClass, flow.trafficClass),
    shareBps(leftBps, link, { trafficClass }) {
      const shares = sharesOf(link);
      return shares[trafficClass] > 0 ? (leftBps * shares[trafficClass]) / sum(shares) : leftBps;
    },
    mostBps(link, trafficClass, loadsBps) {
      const ahead = [...loadsBps].filter(([other]) => goesBefore(link, other, trafficClass));
      const leftBps = Math.max(0, meanServiceRateBps(link) - sum(ahead.map(([, loadBps]) => loadBps)));
      const shares = sharesOf(link);
      const full = shares.filter((_, other) => other === trafficClass || loadsBps.get(other) === Infinity);
      return shares[trafficClass] > 0 ? (leftBps * shares[trafficClass]) / sum(full) : leftBps;
    },
  };
}

function hasPriority(link: Link, trafficClass: number): boolean {
  return classOf(link, trafficClass)?.priority ?? false;
}

function goesBefore(link: Link, one: number, other: number): boolean {
  return hasPriority(link, one) && (one < other || !hasPriority(link, other));
}

function sum(figures: readonly number[]): number {
  return figures.reduce((total, figure) => total + figure, 0);
}

/** The classes without a share go first. The shared discipline hears only of the service that its own classes get. */
class PriorityFirst implements Discipline {
  private readonly urgent = new StrictOrder();
  /** Of the packets begun in this busy period: all, and those of the classes that share. */
  private begunBits = 0;
  private sharedBits = 0;
  private isSendingShared = false;

  constructor(
    private readonly shares: readonly number[],
    private readonly shared: Discipline,
  ) {}

  add(packet: Packet, nowSeconds: number, servedBits: number): void {
    if (this.shares[packet.hop.queue] === 0) return this.urgent.add(packet);
    const unsentBits = this.isSendingShared ? this.begunBits - servedBits : 0;
    this.shared.add(packet, nowSeconds, this.sharedBits - unsentBits);
  }

  take(nowSeconds: number): Packet | null {
    const urgent = this.urgent.take();
    const packet = urgent ?? this.shared.take(nowSeconds);
    this.isSendingShared = packet !== urgent;
    if (!packet) this.begunBits = this.sharedBits = 0;
    else this.begunBits += packet.frameBits;
    if (packet && !urgent) this.sharedBits += packet.frameBits;
    return packet;
  }
}
