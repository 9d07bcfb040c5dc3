import type { Flow } from "../../network/flow.js";
import { valueAt } from "./lines.js";
import { logMgfOf } from "./source-of.js";
import type { LogMgfBounds } from "./source.js";
import { endOf, type Span, startOf } from "./span.js";

export const THETAS_PER_OCTAVE = 4;
export const MAX_THETA_INDEX = 64 * THETAS_PER_OCTAVE;
/** Up to this many flows, summing again is cheaper than remembering. */
const FEW_FLOWS = 1;
const MAX_REMEMBERED = 4096;
/** A remembered sum is its four figures, and the number of changes to the set that it takes in. */
const SLOT_SIZE = 5;

const THETAS_AT_UNIT_RATE = Float64Array.from(
  { length: 2 * MAX_THETA_INDEX + 1 },
  (_, i) => 2 ** ((i - MAX_THETA_INDEX) / THETAS_PER_OCTAVE),
);

/** The grid of θ is tied to the link's rate, so that no result depends on the unit of data. */
export function thetaAt(index: number, linkRateBps: number): number {
  return THETAS_AT_UNIT_RATE[index + MAX_THETA_INDEX] / linkRateBps;
}

/**
 * For traffic that counts with a weight w <= 1: Λ(w·θ) is at most `factor` times Λ at the next θ up the grid, since Λ is
 * convex and zero at zero.
 */
export function weightedTheta(index: number, weight: number): { index: number; factor: number } {
  const steps = Math.max(Math.ceil(THETAS_PER_OCTAVE * Math.log2(weight)), -MAX_THETA_INDEX - index);
  return { index: index + steps, factor: weight / 2 ** (steps / THETAS_PER_OCTAVE) };
}

/** A line above some flows' summed Λ over a span, and the most that tagging one of their sources adds to it. */
export class LogMgfSum {
  /** At the start of the span. */
  start = 0;
  slope = 0;
  tagCost = 0;
  /** How many of the flows have that cost. */
  costliest = 0;

  clear(): void {
    this.start = this.slope = this.tagCost = this.costliest = 0;
  }

  scale(factor: number): void {
    this.start *= factor;
    this.slope *= factor;
    this.tagCost *= factor;
  }

  include({ sources, logMgf }: Member, span: Span, theta: number): void {
    const from = startOf(span);
    const to = endOf(span);
    const line = logMgf.over(theta, from, to);
    this.start += sources * valueAt(line, from);
    this.slope += sources * line.slope;
    const tagCost = logMgf.tagCost(theta, from, to, line);
    if (!(tagCost < this.tagCost)) this.costliest = tagCost === this.tagCost ? this.costliest + 1 : 1;
    this.tagCost = Math.max(this.tagCost, tagCost);
  }

  /** Subtracts, rounding up. False where that would cancel digits, or where the member alone set the cost of a tag. */
  exclude(member: Member, span: Span, theta: number): boolean {
    const part = new LogMgfSum();
    part.include(member, span, theta);
    if (!(this.start + this.slope < Infinity && 2 * part.start <= this.start && 2 * part.slope <= this.slope))
      return false;
    this.start = (this.start - part.start) * (1 + 4 * Number.EPSILON);
    this.slope = (this.slope - part.slope) * (1 + 4 * Number.EPSILON);
    return part.tagCost < this.tagCost || --this.costliest > 0;
  }
}

interface Member {
  readonly sources: number;
  readonly logMgf: LogMgfBounds;
}

/** Sums of Λ over independent flows. A sum that is asked for again only takes in the flows that came and went since. */
export class LogMgfSums {
  private readonly members = new Map<Flow, Member>();
  private slots: Map<number, number> | null = null;
  private figures: number[] = [];
  private recentChanges: { member: Member; added: boolean }[] = [];
  private changes = 0;

  constructor(private readonly linkRateBps: number) {}

  add(flow: Flow, logMgf = logMgfOf(flow)): void {
    const member = { sources: flow.sources, logMgf };
    this.members.set(flow, member);
    this.record(member, true);
  }

  delete(flow: Flow): void {
    const member = this.members.get(flow);
    this.members.delete(flow);
    if (member) this.record(member, false);
  }

  /** Writes into `sum`, as this is the innermost step of every analysis. */
  read(span: Span, thetaIndex: number, sum: LogMgfSum): void {
    const key = span * (2 * MAX_THETA_INDEX + 1) + thetaIndex;
    const slot = this.slots?.get(key);
    if (slot !== undefined) {
      sum.start = this.figures[slot];
      sum.slope = this.figures[slot + 1];
      sum.tagCost = this.figures[slot + 2];
      sum.costliest = this.figures[slot + 3];
      if (this.figures[slot + 4] === this.changes) return;
    }
    const theta = thetaAt(thetaIndex, this.linkRateBps);
    if (slot === undefined || !this.catchUp(sum, this.changes - this.figures[slot + 4], span, theta)) {
      sum.clear();
      for (const member of this.members.values()) sum.include(member, span, theta);
    }
    if (slot !== undefined || this.members.size > FEW_FLOWS) this.remember(slot ?? this.newSlot(key), sum);
  }

  private catchUp(sum: LogMgfSum, missed: number, span: Span, theta: number): boolean {
    const { recentChanges } = this;
    if (missed > recentChanges.length || missed >= this.members.size) return false;
    for (let i = recentChanges.length - missed; i < recentChanges.length; i++) {
      const { member, added } = recentChanges[i];
      // A flow that was only tried leaves no trace.
      if (added && recentChanges.at(i + 1)?.member === member) i++;
      else if (added) sum.include(member, span, theta);
      else if (!sum.exclude(member, span, theta)) return false;
    }
    return true;
  }

  private newSlot(key: number): number {
    if (!this.slots || this.slots.size >= MAX_REMEMBERED) [this.slots, this.figures] = [new Map(), []];
    const slot = this.slots.size * SLOT_SIZE;
    this.slots.set(key, slot);
    return slot;
  }

  private remember(slot: number, sum: LogMgfSum): void {
    this.figures[slot] = sum.start;
    this.figures[slot + 1] = sum.slope;
    this.figures[slot + 2] = sum.tagCost;
    this.figures[slot + 3] = sum.costliest;
    this.figures[slot + 4] = this.changes;
  }

  private record(member: Member, added: boolean): void {
    this.changes++;
    if (this.slots) this.recentChanges.push({ member, added });
    if (this.recentChanges.length > 2 * this.members.size) {
      this.recentChanges = this.recentChanges.slice(this.recentChanges.length - this.members.size);
    }
  }
}
