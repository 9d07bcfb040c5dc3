import type { Flow } from "../../network/flow.js";
import { type ArrivalCurve, lowestOf, sumOf } from "./arrival-curve.js";
import { LogMgfSums } from "./log-mgf-sums.js";
import { sourceOf } from "./source-of.js";

export interface TrafficSummary {
  readonly meanRateBps: number;
  readonly largestPacketBits: number;
  readonly leastPacketBits: number;
  readonly largestGrainBits: number;
  readonly hasLogMgf: boolean;
  /** Some source makes the log-MGF rise in steps with the length of the span. */
  readonly hasSteps: boolean;
}

const NO_TRAFFIC: TrafficSummary = {
  meanRateBps: 0,
  largestPacketBits: 0,
  leastPacketBits: Infinity,
  largestGrainBits: 0,
  hasLogMgf: true,
  hasSteps: false,
};

/** What a set of flows sends at its sources. Sums are made on demand, and kept up as flows come and go. */
export class AggregateTraffic {
  readonly flows = new Set<Flow>();
  /** The flows in a correlation group, which `independent` leaves out. */
  readonly correlated = new Set<Flow>();
  readonly independent: LogMgfSums;
  private readonly summaries = new Map<Flow, TrafficSummary>();
  private knownSummary: TrafficSummary | null = NO_TRAFFIC;
  private knownWorstCase: ArrivalCurve | null = null;

  constructor(linkRateBps: number) {
    this.independent = new LogMgfSums(linkRateBps);
  }

  get summary(): TrafficSummary {
    return (this.knownSummary ??= combined(this.summaries.values()));
  }

  get worstCase(): ArrivalCurve {
    return (this.knownWorstCase ??= sumOf([...this.flows].map(worstCaseOf)));
  }

  add(flow: Flow): void {
    this.flows.add(flow);
    (flow.correlationGroup === null ? this.independent : this.correlated).add(flow);
    const summary = summaryOf(flow);
    this.summaries.set(flow, summary);
    this.knownSummary &&= combined([this.knownSummary, summary]);
    this.knownWorstCase &&= sumOf([this.knownWorstCase, worstCaseOf(flow)]);
  }

  remove(flow: Flow): void {
    this.flows.delete(flow);
    (flow.correlationGroup === null ? this.independent : this.correlated).delete(flow);
    this.summaries.delete(flow);
    this.knownSummary = null;
    this.knownWorstCase = null;
  }
}

function summaryOf(flow: Flow): TrafficSummary {
  const source = sourceOf(flow);
  return {
    meanRateBps: flow.sources * source.meanRateBps,
    largestPacketBits: flow.packetBits,
    leastPacketBits: source.leastPacketBits,
    largestGrainBits: source.grainBits,
    hasLogMgf: source.logMgf !== null,
    hasSteps: source.hasSteps ?? false,
  };
}

function combined(parts: Iterable<TrafficSummary>): TrafficSummary {
  const all = { ...NO_TRAFFIC };
  for (const part of parts) {
    all.meanRateBps += part.meanRateBps;
    all.largestPacketBits = Math.max(all.largestPacketBits, part.largestPacketBits);
    all.leastPacketBits = Math.min(all.leastPacketBits, part.leastPacketBits);
    all.largestGrainBits = Math.max(all.largestGrainBits, part.largestGrainBits);
    all.hasLogMgf &&= part.hasLogMgf;
    all.hasSteps ||= part.hasSteps;
  }
  return all;
}

function worstCaseOf(flow: Flow): ArrivalCurve {
  const { buckets } = sourceOf(flow);
  return lowestOf(buckets.map((b) => ({ burstBits: flow.sources * b.burstBits, rateBps: flow.sources * b.rateBps })));
}
