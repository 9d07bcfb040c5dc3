import type { Flow } from "../../../network/flow.js";
import { RATE_ROUNDING } from "../../numerics/rate-rounding.js";
import { total } from "../../numerics/total.js";
import { sourceOf } from "../../traffic/source-of.js";
import type { Division } from "./divisions.js";
import { type Level, levelOf, meanReading, quantileReading, type Reading } from "./level.js";
import type { Member } from "./members.js";
import type { QueueModel } from "./queue-model.js";

const OUTWARD = 1 + 1e-9;

/** Who looks at the queue. */
export type Observer =
  | { readonly kind: "packet" }
  | { readonly kind: "instant"; readonly atSlotBoundary: boolean }
  | { readonly kind: "horizon"; readonly seconds: number };

export type Measure = "delaySeconds" | "backlogBits";

export interface Quantile {
  /** Infinity if there is none. */
  readonly value: number;
  readonly division: Division | null;
}

/** The tails of one flow's queueing delay, and of the backlog that it meets. */
export class FlowTails {
  private readonly member: Member;

  constructor(
    readonly model: QueueModel,
    private readonly flow: Flow,
  ) {
    const member = model.members.byFlow.get(flow);
    if (!member) throw new Error(`Flow "${flow.name}" is not in the queue at link "${model.queue.link.name}".`);
    this.member = member;
  }

  /** False where a packet of the flow tells too much about the others of its correlation group. */
  get knowsPacketLaw(): boolean {
    const { flow, member } = this;
    if (!member.correlated) return true;
    if (!sourceOf(flow).isStochastic) return !this.model.members.randomGroups.has(flow.correlationGroup ?? "");
    return flow.packetBits === 0 && member.process.peakBps < Infinity;
  }

  quantile(measure: Measure, observer: Observer, logProbability: number): Quantile {
    return this.lowest((division) => {
      const level = this.level(division, measure, observer, quantileReading(logProbability));
      if (observer.kind !== "horizon" || level.bitsPerNat === 0) return level.bits / this.unit(division, measure);
      // Look once in each step. What the queue can shed in a step is the best price to pay for fewer looks.
      const { link, share } = this.model.queue;
      const sheddingBps = measure === "delaySeconds" ? this.unit(division, measure) : share * link.rateBps;
      const logLooks = Math.log1p((observer.seconds * sheddingBps) / level.bitsPerNat);
      const atLooks = this.level(division, measure, observer, quantileReading(logProbability - logLooks));
      return (level.bitsPerNat + atLooks.bits) / this.unit(division, measure);
    });
  }

  mean(measure: Measure, observer: Observer): number {
    const read = meanReading(measure === "backlogBits" || this.model.drainsSteadily);
    return this.lowest((division) => this.level(division, measure, observer, read).bits / this.unit(division, measure))
      .value;
  }

  private lowest(valueOf: (division: Division) => number): Quantile {
    let lowest: Quantile = { value: Infinity, division: null };
    for (const divisions of this.model.choices) {
      const best = divisions.best(valueOf);
      if (best && best.cost * OUTWARD < lowest.value) lowest = { value: best.cost * OUTWARD, division: best.rung };
    }
    return lowest;
  }

  private level(division: Division, measure: Measure, observer: Observer, read: Reading): Level {
    const { queue, excesses } = this.model;
    const tagged = observer.kind === "packet" ? this.member : null;
    // Slivnyak's theorem: a Poisson packet finds the stationary queue, and adds itself.
    const ownBits = tagged && sourceOf(this.flow).isPoisson ? this.flow.packetBits : 0;
    const fixedBits = queue.extraBits + ownBits;
    const viewpoint = {
      tagged,
      waits: measure === "delaySeconds",
      isWholeQueue: division.tails.length === 1 && fixedBits + excesses[excesses.length - 1].worstCaseBits === 0,
      atSlotBoundary: observer.kind === "instant" && observer.atSlotBoundary,
    };
    const { bits, bitsPerNat } = levelOf(division, excesses, viewpoint, read);
    return { bits: bits + fixedBits + (viewpoint.waits ? 0 : queue.heldBits), bitsPerNat };
  }

  /** How many bits of work make one unit of the measure. */
  private unit(division: Division, measure: Measure): number {
    if (measure === "backlogBits") return 1;
    const { member, flow } = this;
    const ownBps = !member.overtakes
      ? 0
      : member.process.kind === "steady"
        ? member.process.meanRateBps
        : total(division.tails, (tail) => tail.rateBpsOf(member));
    return Math.max(division.drainBps + flow.sources * ownBps - RATE_ROUNDING * this.model.queue.link.rateBps, 0);
  }
}
