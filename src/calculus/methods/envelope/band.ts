import { logSumExp } from "../../numerics/log-space.js";
import type { LeftoverByInput } from "../../queues/inputs.js";
import { effectiveCapacityBps, hasConstantService } from "../../service.js";
import { thetaAt } from "../../traffic/log-mgf-sums.js";
import { type Arrivals, InputArrivals, type InputSum, type Lengths, type QueueQuestion } from "./arrivals.js";

/** The windows whose length lies in [from, to]. `to` may be Infinity. */
export class Band {
  readonly lengths: Lengths;
  private readonly inputs: InputArrivals[];

  constructor(
    private readonly arrivals: Arrivals,
    fromSeconds: number,
    toSeconds: number,
    aheadSeconds: number,
  ) {
    const lengths = { fromSeconds, toSeconds, reachSeconds: toSeconds + MAX_WIDENING * (toSeconds - fromSeconds) };
    this.lengths = lengths;
    this.inputs = arrivals.inputs.map(
      (input) => new InputArrivals(arrivals, input, lengths, input.overtakes ? aheadSeconds : 0),
    );
  }

  sumsAt(thetaIndex: number): BandSums {
    const { question, groups } = this.arrivals;
    const theta = thetaAt(thetaIndex, question.queue.port.link.rateBps);
    const groupTagCosts = groups.size > 0 ? new Map<string, number>() : null;
    const inputs = this.inputs.map((input) => input.sumAt(thetaIndex, theta, groupTagCosts));
    let groupTagCost = 0;
    if (groupTagCosts) for (const cost of groupTagCosts.values()) groupTagCost = Math.max(groupTagCost, cost);
    return { lengths: this.lengths, thetaIndex, inputs, groupTagCost };
  }

  tailAt(thetaIndex: number): BandTail {
    return tailOf(this.sumsAt(thetaIndex), this.arrivals.question, this.arrivals.service);
  }

  /** Below this octave of θ, the probability alone costs more delay than `need` and the band's length together. */
  leastUsefulOctave(need: number): number {
    const { measure, nats, queue } = this.arrivals.question;
    const needSeconds = measure === "delay" ? need : need / queue.port.link.rateBps;
    return Math.log2(nats / (Math.max(needSeconds, 0) + this.lengths.toSeconds));
  }
}

/** The grids may widen a window by this share of its band's width. */
export const MAX_WIDENING = 0.5;

/** All that a band's windows bring, under one Chernoff parameter. */
export interface BandSums {
  readonly lengths: Lengths;
  readonly thetaIndex: number;
  readonly inputs: readonly InputSum[];
  /** The most that tagging a correlation group adds. */
  readonly groupTagCost: number;
}

/** P(some window of the band needs more than x) <= exp(logPrefactor − decay · x). */
export interface BandTail {
  readonly thetaIndex: number;
  readonly logPrefactor: number;
  readonly decay: number;
  /** The x at which the band alone would use up the whole probability. */
  readonly need: number;
}

interface Turn {
  readonly seconds: number;
  readonly slopeDrop: number;
}

/** Chernoff's bound at each point of a grid over the windows' lengths and, given a horizon, their ends; then their sum. */
export function tailOf(
  sums: BandSums,
  question: QueueQuestion,
  { share, blockingBits }: Pick<LeftoverByInput, "share" | "blockingBits">,
): BandTail {
  const { thetaIndex, inputs } = sums;
  const { fromSeconds, toSeconds } = sums.lengths;
  const widthSeconds = toSeconds - fromSeconds;
  const { link } = question.queue.port;
  const theta = thetaAt(thetaIndex, link.rateBps);
  const serviceSlope = theta * share * effectiveCapacityBps(link, theta * share);
  const randomServiceSlope = hasConstantService(link) ? 0 : serviceSlope;

  const grids = question.horizonSeconds > 0 ? 2 : 1;
  const widestStep = widthSeconds === Infinity ? fromSeconds : (MAX_WIDENING * widthSeconds) / grids;
  const step = Math.min(widestStep, 1 / (randomSlopeOf(inputs) + randomServiceSlope));
  const widening = grids * step;

  // The exponent is concave in the length: each input counts as the lower of its sources and its line.
  let start = tagCostIn(sums, question) + theta * blockingBits + randomServiceSlope * widening;
  start -= serviceSlope * (fromSeconds - link.latencySeconds);
  let slope = -serviceSlope;
  const turns: Turn[] = [];
  for (const input of inputs) {
    const lineStart = theta * input.lineBits;
    const lineSlope = theta * input.lineRateBps;
    const sourceStart = input.isShaped ? Infinity : input.start + input.slope * widening;
    const lineFirst = input.isShaped || lineStart < sourceStart;
    start += lineFirst ? lineStart : sourceStart;
    const slopeDrop = lineFirst ? lineSlope - input.slope : input.slope - lineSlope;
    const seconds = Math.abs(lineStart - sourceStart) / slopeDrop;
    const doesTurn = slopeDrop > 0 && seconds < widthSeconds;
    if (doesTurn) turns.push({ seconds, slopeDrop });
    slope += lineFirst === doesTurn ? input.slope : lineSlope;
  }

  const logSum = logSumOverGrid(start, slope, turns, widthSeconds, step) + Math.log1p(question.horizonSeconds / step);
  const logPrefactor = Number.isNaN(logSum) ? Infinity : logSum;
  const decay = question.measure === "delay" ? serviceSlope : theta;
  return { thetaIndex, logPrefactor, decay, need: decay > 0 ? (logPrefactor + question.nats) / decay : Infinity };
}

/** The least x >= 0 at which the tails sum to at most e^{−nats}. */
export function solveSum(tails: readonly BandTail[], nats: number): number {
  let x = Math.max(0, ...tails.map((tail) => tail.need));
  if (x === Infinity) return x;
  // Newton's method comes from below, as the log of the sum is convex. The last step, at the least decay, cannot fall short.
  for (let iteration = 0; ; iteration++) {
    const exponents = tails.map((tail) => tail.logPrefactor - tail.decay * x);
    const logSum = logSumExp(exponents);
    const excess = logSum + nats;
    if (excess <= 0) return x;
    const safeStep = excess / Math.min(...tails.map((tail) => tail.decay));
    if (safeStep <= 1e-7 * x || iteration === 20) return x + safeStep;
    const decay = tails.reduce((sum, tail, i) => sum + tail.decay * Math.exp(exponents[i] - logSum), 0);
    x += excess / decay + 1e-8 * x;
  }
}

/** What a tag on any flow adds. Only one source, or one group, is tagged at a time. */
function tagCostIn({ inputs, groupTagCost }: BandSums, { tag }: QueueQuestion): number {
  if (tag !== "any") return 0;
  let cost = groupTagCost;
  for (const input of inputs) if (!input.isShaped) cost = Math.max(cost, input.tagCost);
  return cost;
}

function randomSlopeOf(inputs: readonly InputSum[]): number {
  let slope = 0;
  for (const input of inputs) if (!input.isShaped) slope += input.slope;
  return slope;
}

/** ln Σ e^{g} over a grid laid on each linear piece of a concave g, taking g at its highest in each cell. */
function logSumOverGrid(start: number, lastSlope: number, turns: Turn[], width: number, step: number): number {
  if (turns.length > 1) turns.sort((a, b) => a.seconds - b.seconds);
  let value = start;
  let seconds = 0;
  let highest = start;
  let cells = 0;
  for (let piece = 0; piece <= turns.length; piece++) {
    // Slopes add up from the end, so that a steep first piece cancels no digits of the later ones.
    let slope = lastSlope;
    for (let later = piece; later < turns.length; later++) slope += turns[later].slopeDrop;
    const length = (piece < turns.length ? turns[piece].seconds : width) - seconds;
    if (length === Infinity && !(slope < 0)) return Infinity;
    const top = slope > 0 ? value + slope * length : value;
    // A geometric series with ratio e^{−x} sums to less than 1 + 1/x.
    const count = 1 + Math.min(length, 1 / Math.abs(slope)) / step;
    cells = top >= highest ? cells * Math.exp(highest - top) + count : cells + count * Math.exp(top - highest);
    highest = Math.max(highest, top);
    if (piece === turns.length) break;
    value += slope * length;
    seconds += length;
  }
  return highest + Math.log(cells);
}
