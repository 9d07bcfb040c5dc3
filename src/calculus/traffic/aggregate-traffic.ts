import { type Flow, LEAST_FRAME_BITS, pathsOf } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import { type ArrivalCurve, lowestOf, scaledBucket, sumOf } from "./arrival-curve.js";
import { oneOfCopies } from "./log-mgf-bounds.js";
import { LogMgfSums } from "./log-mgf-sums.js";
import { framed } from "./scaling.js";
import { logMgfOf, sourceOf } from "./source-of.js";
import type { Bucket, LogMgfBounds } from "./source.js";

/** Amounts include the link's overhead, but for the two smallest packets. */
export interface TrafficSummary {
  readonly meanRateBps: number;
  readonly largestPacketBits: number;
  /** No payload is smaller. Zero unless a law or the user says so. */
  readonly leastPacketBits: number;
  /** The smallest payload that overhead is charged on. */
  readonly leastFramedBits: number;
  readonly largestGrainBits: number;
  readonly hasLogMgf: boolean;
  /** Some source makes the log-MGF rise in steps with the length of the span. */
  readonly hasSteps: boolean;
}

const NO_TRAFFIC: TrafficSummary = {
  meanRateBps: 0,
  largestPacketBits: 0,
  leastPacketBits: Infinity,
  leastFramedBits: Infinity,
  largestGrainBits: 0,
  hasLogMgf: true,
  hasSteps: false,
};

/** Traffic as it leaves a regulator. Each part is null if no flow belongs to it. */
export interface Regulated {
  /** The sum of the flows' token buckets. */
  readonly held: Bucket | null;
  /** The worst case, at their sources, of the flows that have none. */
  readonly passing: ArrivalCurve | null;
}

/** What a set of flows sends at its sources, as one link carries it. Sums are made on demand, and kept up as flows come and go. */
export class AggregateTraffic {
  readonly flows = new Set<Flow>();
  /** The flows in a correlation group, which `independent` leaves out. */
  readonly correlated = new Set<Flow>();
  readonly independent: LogMgfSums;
  private readonly summaries = new Map<Flow, TrafficSummary>();
  private knownSummary: TrafficSummary | null = NO_TRAFFIC;
  private knownWorstCase: ArrivalCurve | null = null;
  private knownRegulated: Regulated | null = null;

  constructor(private readonly link: Link) {
    this.independent = new LogMgfSums(link.rateBps);
  }

  get summary(): TrafficSummary {
    return (this.knownSummary ??= combined(this.summaries.values()));
  }

  get worstCase(): ArrivalCurve {
    return (this.knownWorstCase ??= sumOf([...this.flows].map((flow) => this.worstCaseOf(flow))));
  }

  get regulated(): Regulated {
    return (this.knownRegulated ??= this.regulatedWith({ held: null, passing: null }, this.flows));
  }

  onWire(flow: Flow): Flow {
    return framed(flow, this.link.overheadBits ?? 0);
  }

  /** Of one source of one copy, in a form that may be added to the flow's other copies at this link. */
  logMgfOf(flow: Flow): LogMgfBounds {
    return oneOfCopies(logMgfOf(this.onWire(flow)), copiesAt(flow, this.link));
  }

  add(flow: Flow): void {
    this.flows.add(flow);
    if (flow.correlationGroup === null) this.independent.add(flow, this.logMgfOf(flow));
    else this.correlated.add(flow);
    const summary = summaryOf(flow, this.onWire(flow));
    this.summaries.set(flow, summary);
    this.knownSummary &&= combined([this.knownSummary, summary]);
    this.knownWorstCase &&= sumOf([this.knownWorstCase, this.worstCaseOf(flow)]);
    this.knownRegulated &&= this.regulatedWith(this.knownRegulated, [flow]);
  }

  remove(flow: Flow): void {
    this.flows.delete(flow);
    (flow.correlationGroup === null ? this.independent : this.correlated).delete(flow);
    this.summaries.delete(flow);
    this.knownSummary = this.knownWorstCase = this.knownRegulated = null;
  }

  private worstCaseOf(flow: Flow): ArrivalCurve {
    return lowestOf(sourceOf(this.onWire(flow)).buckets.map((bucket) => scaledBucket(bucket, flow.sources)));
  }

  private regulatedWith(before: Regulated, flows: Iterable<Flow>): Regulated {
    const [held, passing] = [before.held ? [[before.held]] : [], before.passing ? [before.passing] : []];
    for (const flow of flows) {
      const { tokenBucket } = sourceOf(this.onWire(flow));
      if (tokenBucket) held.push([scaledBucket(tokenBucket, flow.sources)]);
      else passing.push(this.worstCaseOf(flow));
    }
    return { held: held.length > 0 ? sumOf(held)[0] : null, passing: passing.length > 0 ? sumOf(passing) : null };
  }
}

/** Paths that reach the link by the same links carry one copy. */
export function copiesAt(flow: Flow, { name }: Link): number {
  if (!flow.otherPaths) return 1;
  const crossing = pathsOf(flow).filter((path) => path.includes(name));
  return new Set(crossing.map((path) => JSON.stringify(path.slice(0, path.indexOf(name))))).size;
}

function summaryOf(flow: Flow, onWire: Flow): TrafficSummary {
  const source = sourceOf(onWire);
  return {
    meanRateBps: flow.sources * source.meanRateBps,
    largestPacketBits: onWire.packetBits,
    leastPacketBits: sourceOf(flow).leastPacketBits,
    leastFramedBits: leastFramedBitsOf(flow),
    largestGrainBits: source.grainBits,
    hasLogMgf: source.logMgf !== null,
    hasSteps: source.hasSteps ?? false,
  };
}

export function leastFramedBitsOf(flow: Flow): number {
  return sourceOf(flow).leastPacketBits || Math.min(LEAST_FRAME_BITS, flow.packetBits);
}

function combined(parts: Iterable<TrafficSummary>): TrafficSummary {
  const all = { ...NO_TRAFFIC };
  for (const part of parts) {
    all.meanRateBps += part.meanRateBps;
    all.largestPacketBits = Math.max(all.largestPacketBits, part.largestPacketBits);
    all.leastPacketBits = Math.min(all.leastPacketBits, part.leastPacketBits);
    all.leastFramedBits = Math.min(all.leastFramedBits, part.leastFramedBits);
    all.largestGrainBits = Math.max(all.largestGrainBits, part.largestGrainBits);
    all.hasLogMgf &&= part.hasLogMgf;
    all.hasSteps ||= part.hasSteps;
  }
  return all;
}
