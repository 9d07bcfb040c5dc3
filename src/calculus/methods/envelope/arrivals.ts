import type { Flow } from "../../../network/flow.js";
import { total } from "../../numerics/total.js";
import { aggregatesIn, type Input, type LeftoverByInput, type Measure } from "../../queues/inputs.js";
import type { Aggregate, Queue } from "../../queues/port.js";
import { scaledBucket } from "../../traffic/arrival-curve.js";
import { valueAt } from "../../traffic/lines.js";
import { LogMgfSum, weightedTheta } from "../../traffic/log-mgf-sums.js";
import type { LogMgfBounds } from "../../traffic/source.js";
import { endOf, type Span, spanAround, startOf } from "../../traffic/span.js";
import { type GroupShares, sharesOfGroups } from "./correlation.js";

/** How much earlier than a window the packets in it can have left their source. */
export interface Jitter {
  /** For windows no longer than `nearReachSeconds`. */
  readonly nearSeconds: number;
  readonly nearReachSeconds: number;
  readonly farSeconds: number;
}

/** Asks for a delay or backlog that a queue exceeds with probability at most e^{−nats}, while budgets hold upstream. */
export interface QueueQuestion {
  readonly queue: Queue;
  readonly measure: Measure;
  readonly nats: number;
  /** The bound holds throughout a span of this length. Zero for one fixed instant. */
  readonly horizonSeconds: number;
  /** Whose packet is looking: that of a flow outside any correlation group, of any flow at all, or nobody's. */
  readonly tag: Flow | "any" | "none";
  readonly jitterOf: (aggregate: Aggregate) => Jitter;
}

export interface JitteredInput extends Input {
  readonly overtakes: boolean;
  /** How much each of its bits counts. `shaping` and `meanRateBps` have this in them. */
  readonly weight: number;
  /** One for each aggregate. Null if an aggregate has no log-MGF, or no budgets upstream, so that only the line bounds the input. */
  readonly jitters: readonly Jitter[] | null;
  readonly meanRateBps: number;
}

/** What comes to a queue under one question, with all that does not depend on the band worked out. */
export class Arrivals {
  readonly inputs: readonly JitteredInput[];
  readonly groups: GroupShares;

  constructor(
    readonly question: QueueQuestion,
    readonly service: LeftoverByInput,
  ) {
    this.inputs = [
      ...service.inOrder.map((input) => jitteredInput(input, false, 1, question)),
      ...service.overtaking.map((input) => jitteredInput(input, true, service.crossWeight, question)),
    ];
    this.groups = sharesOfGroups(aggregatesIn(service));
  }

  get meanRateBps(): number {
    return this.inputs.reduce((sum, input) => sum + input.meanRateBps, 0);
  }
}

function jitteredInput(
  { aggregates, shaping, includesHeld }: Input,
  overtakes: boolean,
  weight: number,
  question: QueueQuestion,
): JitteredInput {
  const jitters = aggregates.map(question.jitterOf);
  const isBounded = aggregates.every(({ traffic }, i) => traffic.summary.hasLogMgf && jitters[i].farSeconds < Infinity);
  const sentBps = isBounded ? total(aggregates, ({ traffic }) => traffic.summary.meanRateBps) : Infinity;
  const meanRateBps = weight * Math.min(sentBps, shaping.rateBps);
  return {
    aggregates,
    shaping: scaledBucket(shaping, weight),
    includesHeld,
    overtakes,
    weight,
    jitters: isBounded ? jitters : null,
    meanRateBps,
  };
}

/** A band of window lengths, and the longest to which its grids widen one. */
export interface Lengths {
  readonly fromSeconds: number;
  readonly toSeconds: number;
  readonly reachSeconds: number;
}

/** An aggregate's window at its sources for a band's shortest length, and the span that holds all its windows in the band. */
export interface SourceWindow {
  readonly seconds: number;
  readonly span: Span;
}

/** In the first band, sources that bring this many times their line count as the line. */
const STEEP = 16;

/** @param aheadSeconds how much longer than the band's windows the aggregate counts. */
export function sourceWindowOf(lengths: Lengths, jitter: Jitter, aheadSeconds: number): SourceWindow {
  const { fromSeconds, reachSeconds } = lengths;
  const added = aheadSeconds + (reachSeconds <= jitter.nearReachSeconds ? jitter.nearSeconds : jitter.farSeconds);
  return { seconds: fromSeconds + added, span: spanAround(fromSeconds + added, reachSeconds + added) };
}

/** What one input brings over a band, under one θ. */
export class InputSum {
  /** Λ of its sources at the band's shortest length, and its slope. */
  start = 0;
  slope = 0;
  /** The most that tagging one of its independent sources adds. */
  tagCost = 0;
  /** True if it counts as its line throughout the band, in which case the three figures above mean nothing. */
  isShaped = false;

  /** @param lineBits what the line lets through at the band's shortest length. */
  constructor(
    readonly lineRateBps: number,
    readonly lineBits: number,
  ) {}

  /** Takes in independent sources, whose log-MGF is that over the window's span. */
  include(logMgf: LogMgfSum, { seconds, span }: SourceWindow): void {
    this.start += logMgf.start + logMgf.slope * (seconds - startOf(span));
    this.slope += logMgf.slope;
    this.tagCost = Math.max(this.tagCost, logMgf.tagCost);
  }

  exceedsLine(theta: number, { fromSeconds, toSeconds }: Lengths): boolean {
    if (!(this.start + this.slope < Infinity)) return true;
    // Sources that pass their line almost at once would only force a very fine grid.
    if (fromSeconds === 0 && this.slope * toSeconds > STEEP * theta * (this.lineBits + this.lineRateBps * toSeconds))
      return true;
    const spare = this.start - theta * this.lineBits;
    const gain = theta * this.lineRateBps - this.slope;
    return spare >= 0 && (gain <= 0 || spare >= gain * (toSeconds - fromSeconds));
  }
}

type GroupTagCost = readonly [group: string, cost: number];

const aggregateSum = new LogMgfSum();

/** Adds up one input's aggregates over a band, for any θ. */
export class InputArrivals {
  private readonly lineBits: number;
  /** Of the aggregates that have been needed so far. */
  private readonly windows: SourceWindow[] = [];

  /** @param aheadSeconds how much longer than the band's windows this input counts. */
  constructor(
    private readonly arrivals: Arrivals,
    private readonly input: JitteredInput,
    private readonly lengths: Lengths,
    private readonly aheadSeconds: number,
  ) {
    const { burstBits, rateBps } = input.shaping;
    this.lineBits = rateBps === Infinity ? Infinity : burstBits + rateBps * (lengths.fromSeconds + aheadSeconds);
  }

  /** Unless it counts as its line, adds to `groupTagCosts` what its members of each correlation group add if that is tagged. */
  sumAt(thetaIndex: number, theta: number, groupTagCosts: Map<string, number> | null): InputSum {
    const { aggregates, jitters, shaping, weight } = this.input;
    const weighted = weight === 1 ? null : weightedTheta(thetaIndex, weight);
    const { tag } = this.arrivals.question;
    const sum = new InputSum(shaping.rateBps, this.lineBits);
    const ownTagCosts: GroupTagCost[] = [];
    sum.isShaped = jitters === null;
    for (let i = 0; jitters && i < aggregates.length && !sum.isShaped; i++) {
      const window = (this.windows[i] ??= sourceWindowOf(this.lengths, jitters[i], this.aheadSeconds));
      const { traffic } = aggregates[i];
      traffic.independent.read(window.span, weighted?.index ?? thetaIndex, aggregateSum);
      if (weighted) aggregateSum.scale(weighted.factor);
      sum.include(aggregateSum, window);
      if (typeof tag === "object" && traffic.flows.has(tag))
        sum.start += tagCostOf(traffic.logMgfOf(tag), window.span, theta);
      if (groupTagCosts) this.addCorrelated(sum, traffic.correlated, window, weight * theta, ownTagCosts);
      sum.isShaped = sum.exceedsLine(theta, this.lengths);
    }
    if (groupTagCosts && !sum.isShaped) {
      for (const [group, cost] of ownTagCosts) groupTagCosts.set(group, (groupTagCosts.get(group) ?? 0) + cost);
    }
    return sum;
  }

  private addCorrelated(
    sum: InputSum,
    flows: ReadonlySet<Flow>,
    { seconds, span }: SourceWindow,
    theta: number,
    tagCosts: GroupTagCost[],
  ): void {
    for (const flow of flows) {
      const member = this.arrivals.groups.get(flow);
      if (!member) throw new Error(`Flow "${flow.name}" has no share in its correlation group.`);
      const { line, tagCost } = member.over(theta, startOf(span), endOf(span));
      sum.start += valueAt(line, seconds);
      sum.slope += line.slope;
      tagCosts.push([member.group, tagCost]);
    }
  }
}

function tagCostOf(logMgf: LogMgfBounds, span: Span, theta: number): number {
  const [from, to] = [startOf(span), endOf(span)];
  return logMgf.tagCost(theta, from, to, logMgf.over(theta, from, to));
}
