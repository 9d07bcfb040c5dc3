import type { Actor } from "../agenda.js";
import type { Random } from "../random.js";
import type { Freedom, Outlet, Sender } from "./sender.js";

/**
 * After one burst in this many, a source rests for a random part of its period. That costs 1% of its rate, and without
 * it a run would only ever see one set of phases.
 */
const BURSTS_PER_PHASE = 50;
/** Aligned sources start together once in this many of their longest period. */
const EPOCH_PERIODS = 3;
/** In turn, the share of that period over which their starts are spread: from a mere order to a few hops' lead. */
const SPREADS = [1e-8, 1e-3, 1e-8, 1e-2, 1e-8, 0.1];
const ROUNDING = 1e-9;

export function restInPeriods(random: Random): number {
  return random.uniform() * BURSTS_PER_PHASE < 1 ? random.uniform() : 0;
}

/** A limit on a source, in bits or in packets. A train is what the source sends, as early as it may, after a full rest. */
export interface Allowance {
  readonly counts: "bits" | "packets";
  /** What one burst holds, and how long it takes to earn. */
  readonly burst: number;
  readonly periodSeconds: number;
  /** The longest train that is earned back within this time. */
  earnedIn(seconds: number): number;
  /** When the packet that takes a train to this amount may go. */
  earliestSeconds(amount: number): number;
}

/** A source that chooses the sizes of its packets, or starts its trains together with all others, or both. */
export function trainSender(allowance: Allowance, packetBits: number, freedom: Freedom): Sender {
  const { counts, burst, periodSeconds } = allowance;
  const { smallestBits, packetSizes, longestPeriodSeconds } = freedom;
  const sizes =
    packetSizes === "smallest" ? [smallestBits] : [smallestBits, packetBits, (smallestBits + packetBits) / 2];
  const meanOf = (figure: (bits: number) => number): number =>
    (burst / periodSeconds) * sizes.reduce((sum, bits) => sum + figure(bits) / sizes.length, 0);
  return {
    meanRateBps: meanOf((bits) => (counts === "bits" ? 1 : bits)),
    packetsPerSecond: meanOf((bits) => (counts === "bits" ? 1 / bits : 1)),
    startEvents: 1,
    eventsPerSecond: 0,
    states: 1,
    memorySeconds: longestPeriodSeconds === null ? periodSeconds : EPOCH_PERIODS * longestPeriodSeconds,
    start: (outlet) => new TrainSource(allowance, packetBits, freedom, outlet).start(),
  };
}

class TrainSource implements Actor {
  private trains = 0;
  private startSeconds = 0;
  /** In the allowance's unit, with the packet that is due. */
  private spent = 0;
  private dueBits = 0;
  /** Of every packet of this train, or null if each has its own. */
  private sizeBits: number | null = null;
  private readonly trainAmount: number;

  constructor(
    private readonly allowance: Allowance,
    private readonly packetBits: number,
    private readonly freedom: Freedom,
    private readonly outlet: Outlet,
  ) {
    const longest = freedom.longestPeriodSeconds;
    this.trainAmount =
      longest === null ? allowance.burst : allowance.earnedIn((EPOCH_PERIODS - Math.max(...SPREADS)) * longest);
  }

  start(): void {
    this.startTrain(this.outlet.random.uniform() * this.allowance.periodSeconds);
    this.scheduleNext();
  }

  act(nowSeconds: number): void {
    this.outlet.send(this.dueBits, nowSeconds);
    this.scheduleNext();
  }

  private scheduleNext(): void {
    const { allowance, packetBits } = this;
    const { agenda, random } = this.outlet;
    const { smallestBits } = this.freedom;
    const countsBits = allowance.counts === "bits";
    if (this.trainAmount - this.spent < (countsBits ? smallestBits : 1) * (1 - ROUNDING)) {
      const periods = this.spent / allowance.burst + restInPeriods(random);
      this.startTrain(this.startSeconds + periods * allowance.periodSeconds);
    }
    const bits = this.sizeBits ?? smallestBits + random.uniform() * (packetBits - smallestBits);
    this.dueBits = countsBits ? Math.min(bits, this.trainAmount - this.spent) : bits;
    this.spent += countsBits ? this.dueBits : 1;
    agenda.schedule(this, Math.max(agenda.nowSeconds, this.startSeconds + allowance.earliestSeconds(this.spent)));
  }

  private startTrain(unalignedSeconds: number): void {
    const { random } = this.outlet;
    const { smallestBits, packetSizes, longestPeriodSeconds: longest } = this.freedom;
    const epoch = this.trains++;
    this.startSeconds =
      longest === null
        ? unalignedSeconds
        : (epoch * EPOCH_PERIODS + random.uniform() * SPREADS[epoch % SPREADS.length]) * longest;
    const sizes = packetSizes === "smallest" ? [smallestBits] : [smallestBits, this.packetBits, null];
    this.sizeBits = sizes[Math.floor(random.uniform() * sizes.length)];
    this.spent = 0;
  }
}
