import type { Aggregate, Port, Queue } from "../../calculus/queues/port.js";
import { type ArrivalCurve, kinkSeconds, lowestOf, sumOf } from "../../calculus/traffic/arrival-curve.js";
import { sourceOf } from "../../calculus/traffic/source-of.js";
import type { Flow } from "../../network/flow.js";
import { type Link, meanServiceRateBps } from "../../network/link.js";

/** Sums of the buckets of the sources that come to a queue over one link. */
interface Sums {
  sources: number;
  burstBits: number;
  rateBps: number;
  peakBurstBits: number;
  peakBps: number;
}

/** What a queue would see if all its sources that may be on one clock were. */
export interface Coincidence {
  readonly sources: number;
  /** An estimate, which counts other traffic by its mean and no bunching upstream. Infinity if the buffer overflows. */
  readonly delaySeconds: number;
  readonly hasOtherTraffic: boolean;
}

/** Its sources are periodic or token buckets, and are taken to have independent phases only because no group is named. */
export function mayShareClock(flow: Flow): boolean {
  return flow.correlationGroup === null && sourceOf(flow).tokenBucket !== undefined;
}

/** Running sums of such sources, so that their coinciding can be judged at a cost that does not grow with their number. */
export class BurstIndex {
  private readonly sums = new Map<Queue, Map<Link | null, Sums>>();
  private readonly promises = new Map<Port, Set<Flow>>();
  private readonly burstsByLink = new Map<string, number>();
  private readonly known = new Map<Queue, Coincidence & { version: number }>();

  add(flow: Flow, aggregates: readonly Aggregate[]): void {
    this.count(flow, aggregates, 1);
    if (!flow.sla?.violationProbability) return;
    for (const { queue } of aggregates) this.promises.set(queue.port, this.promisesAt(queue.port).add(flow));
  }

  remove(flow: Flow, aggregates: readonly Aggregate[]): void {
    this.count(flow, aggregates, -1);
    for (const { queue } of aggregates) this.promises.get(queue.port)?.delete(flow);
  }

  /** The flows there whose SLA is not a worst case. */
  promisesAt(port: Port): Set<Flow> {
    return this.promises.get(port) ?? new Set();
  }

  /** No less than `at` gives at this link, for next to no work. Infinity unless the port is a plain FIFO one. */
  mostSecondsAt(link: Link): number {
    if (link.scheduler !== "FIFO" || link.bufferBits < Infinity) return Infinity;
    return this.burstBitsAt(link) / meanServiceRateBps(link) + link.latencySeconds;
  }

  burstBitsAt(link: Link): number {
    return this.burstsByLink.get(link.name) ?? 0;
  }

  at(queue: Queue): Coincidence {
    const { version } = queue.port;
    let known = this.known.get(queue);
    if (known?.version !== version) this.known.set(queue, (known = { ...this.coincidenceAt(queue), version }));
    return known;
  }

  private count(flow: Flow, aggregates: readonly Aggregate[], sign: 1 | -1): void {
    if (!mayShareClock(flow)) return;
    const sources = sign * flow.sources;
    for (const { queue, inputLink, traffic } of aggregates) {
      const [sustained, peak = sustained] = sourceOf(traffic.onWire(flow)).buckets;
      const inputs = this.sums.get(queue) ?? new Map<Link | null, Sums>();
      const sums = inputs.get(inputLink) ?? { sources: 0, burstBits: 0, rateBps: 0, peakBurstBits: 0, peakBps: 0 };
      const { link } = queue.port;
      this.burstsByLink.set(link.name, this.burstBitsAt(link) + sources * sustained.burstBits);
      sums.sources += sources;
      sums.burstBits += sources * sustained.burstBits;
      sums.rateBps += sources * sustained.rateBps;
      sums.peakBurstBits += sources * peak.burstBits;
      sums.peakBps += sources * peak.rateBps;
      if (sums.sources === 0) inputs.delete(inputLink);
      else this.sums.set(queue, inputs.set(inputLink, sums));
    }
  }

  private coincidenceAt(queue: Queue): Coincidence {
    const { port, supply, meanTrafficBps, largestPacketBits } = queue;
    const crossQueues = supply.services.at(0)?.crossQueues ?? [];
    const curves: ArrivalCurve[] = [];
    let [sources, ownBps, crossBps] = [0, 0, 0];
    for (const each of [queue, ...crossQueues]) {
      for (const [input, sums] of this.sums.get(each) ?? []) {
        sources += sums.sources;
        if (each === queue) ownBps += sums.rateBps;
        else crossBps += sums.rateBps;
        const lineBps = input && !port.link.regulator ? input.lineRateBps : Infinity;
        const shaping = lineBps < Infinity ? [{ burstBits: largestPacketBits, rateBps: lineBps }] : [];
        const buckets = [sums, { burstBits: sums.peakBurstBits, rateBps: sums.peakBps }, ...shaping];
        // The sure rate has already given up the mean of the classes that overtake.
        curves.push(each === queue ? lowestOf(buckets) : [{ burstBits: sums.burstBits, rateBps: 0 }]);
      }
    }
    const otherBps = Math.max(meanTrafficBps - ownBps, 0);
    const backlogBits = backlogOf(sumOf([...curves, [{ burstBits: 0, rateBps: otherBps }]]), supply.sureRateBps);
    const drainBps = supply.sureRateBps - (port.scheduler.keepsOrder ? 0 : meanTrafficBps);
    const allBps = crossQueues.reduce((sum, cross) => sum + cross.meanTrafficBps, meanTrafficBps);
    return {
      sources,
      delaySeconds: drainBps > 0 && backlogBits <= queue.bufferBits ? backlogBits / drainBps : Infinity,
      hasOtherTraffic: allBps > (ownBps + crossBps) * (1 + 1e-9),
    };
  }
}

function backlogOf(arrivals: ArrivalCurve, rateBps: number): number {
  const backlogs = arrivals.map((bucket, index) => {
    const seconds = index === 0 ? 0 : kinkSeconds(arrivals[index - 1], bucket);
    return bucket.burstBits + (bucket.rateBps - rateBps) * seconds;
  });
  return Math.max(...backlogs);
}
