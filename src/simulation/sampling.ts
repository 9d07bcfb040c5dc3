import { REPLICATIONS } from "./limits.js";
import { ROUNDING } from "./ports/servers.js";
import { Random } from "./random.js";
import { type Recorder, Run } from "./run.js";
import type { Scenario } from "./scenario.js";
import { Histogram } from "./statistics/histogram.js";

/** The share of a run's work that it plans to use. The rest is for chance, and for the last packets to get through. */
const PLANNED_WORK = 0.85;
const WARM_UP = 0.15;

export interface SteadyState {
  readonly perPacket: Histogram;
  readonly perInstant: Histogram;
  readonly backlog: Histogram;
  readonly warmUpSeconds: number;
  events: number;
  measuredSeconds: number;
  minDelaySeconds: number;
  wasCutShort: boolean;
}

/** A run's length is fixed beforehand: stopping at a count of events would stop most often in a burst. */
export function sampleSteadyState(scenario: Scenario, seed: number, maxEvents: number): SteadyState {
  const plannedEvents = PLANNED_WORK * (maxEvents / REPLICATIONS - scenario.startEvents);
  const runSeconds = Math.min(plannedEvents / scenario.eventsPerSecond, scenario.longestRunSeconds);
  const sample: SteadyState = {
    perPacket: new Histogram(scenario.propagationSeconds),
    perInstant: new Histogram(scenario.propagationSeconds),
    backlog: new Histogram(),
    warmUpSeconds: WARM_UP * runSeconds,
    events: 0,
    measuredSeconds: 0,
    minDelaySeconds: Infinity,
    wasCutShort: false,
  };
  for (let replication = 0; replication < REPLICATIONS; replication++) {
    const eventsLeft = maxEvents - sample.events;
    // A run may borrow from those to come, up to half of their share.
    const runEvents = Math.floor(eventsLeft - ((REPLICATIONS - replication - 1) * maxEvents) / (2 * REPLICATIONS));
    const recorder = new SteadyRecorder(scenario, sample, replication, new Random(seed, -1 - replication));
    const outcome = new Run(scenario, recorder, runSeconds, runEvents).play(seed, replication);
    sample.events += outcome.events;
    sample.measuredSeconds += Math.max(0, outcome.endSeconds - sample.warmUpSeconds);
    sample.minDelaySeconds = Math.min(sample.minDelaySeconds, outcome.minDelaySeconds);
    sample.wasCutShort ||= outcome.wasCutShort;
  }
  return sample;
}

class SteadyRecorder implements Recorder {
  private readonly isFluid: boolean;
  private lastSentSeconds = 0;
  private lastArrivalSeconds = 0;
  private backlogBits = 0;
  private backlogSinceSeconds = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly sample: SteadyState,
    private readonly replication: number,
    private readonly random: Random,
  ) {
    this.isFluid = scenario.scope.watched.packetBits === 0;
  }

  queued(bits: number, nowSeconds: number): void {
    const instants = this.instantsBefore(nowSeconds) - this.instantsBefore(this.backlogSinceSeconds);
    this.sample.backlog.add(this.replication, this.backlogBits, instants);
    this.backlogSinceSeconds = nowSeconds;
    this.backlogBits += bits;
    if (this.backlogBits < ROUNDING * -bits) this.backlogBits = 0;
  }

  arrived(sentSeconds: number, atSeconds: number, bits: number): void {
    this.addPacket(sentSeconds, atSeconds - sentSeconds, bits);
    this.addInstantsUntil(sentSeconds);
    this.lastSentSeconds = sentSeconds;
    this.lastArrivalSeconds = atSeconds;
  }

  lost(sentSeconds: number, bits: number): void {
    this.addPacket(sentSeconds, Infinity, bits);
  }

  close(endSeconds: number): void {
    this.addInstantsUntil(endSeconds);
    this.queued(0, endSeconds);
  }

  private addPacket(sentSeconds: number, delaySeconds: number, bits: number): void {
    if (sentSeconds < this.sample.warmUpSeconds) return;
    this.sample.perPacket.add(this.replication, delaySeconds, this.isFluid ? bits : 1);
  }

  /** Until the next packet is sent, the virtual delay is the time left to the last one. One random instant stands for all. */
  private addInstantsUntil(nextSentSeconds: number): void {
    const { slotSeconds } = this.scenario;
    const first = this.instantsBefore(this.lastSentSeconds);
    const firstIdle = this.instantsBefore(Math.min(nextSentSeconds, this.lastArrivalSeconds));
    const instant = first + this.random.uniform() * (firstIdle - first);
    const instantSeconds = slotSeconds === null ? instant : Math.floor(instant) * slotSeconds;
    this.sample.perInstant.add(this.replication, this.lastArrivalSeconds - instantSeconds, firstIdle - first);
    this.sample.perInstant.add(this.replication, 0, this.instantsBefore(nextSentSeconds) - firstIdle);
  }

  /** In seconds, or in slot boundaries. It stands still during the warm-up. */
  private instantsBefore(seconds: number): number {
    const { slotSeconds } = this.scenario;
    const counted = Math.max(seconds, this.sample.warmUpSeconds);
    return slotSeconds === null ? counted : Math.ceil(counted / slotSeconds - ROUNDING);
  }
}

/** What a run costs beside its sources and ports, in events. */
const RUN_OVERHEAD_EVENTS = 50;

export interface Horizons {
  /** The worst delay in each. */
  readonly worst: Histogram;
  readonly events: number;
}

/** Plays the horizon again and again, each time from an empty network. Null if it does not fit in every replication. */
export function sampleHorizons(
  scenario: Scenario,
  seed: number,
  maxEvents: number,
  horizonSeconds: number,
): Horizons | null {
  const eventsPerRun = RUN_OVERHEAD_EVENTS + scenario.startEvents + horizonSeconds * scenario.eventsPerSecond;
  const runs = Math.floor((PLANNED_WORK * maxEvents) / eventsPerRun);
  if (runs < REPLICATIONS || horizonSeconds > scenario.longestRunSeconds) return null;

  const worst = new Histogram(scenario.propagationSeconds);
  let events = 0;
  for (let run = 0; run < runs && events + eventsPerRun < maxEvents; run++) {
    let worstSeconds = 0;
    const recorder: Recorder = {
      queued: () => undefined,
      arrived: (sentSeconds, atSeconds) => (worstSeconds = Math.max(worstSeconds, atSeconds - sentSeconds)),
      lost: () => (worstSeconds = Infinity),
      close: () => worst.add(run % REPLICATIONS, worstSeconds, 1),
    };
    events += RUN_OVERHEAD_EVENTS;
    events += new Run(scenario, recorder, horizonSeconds, maxEvents - events).play(seed, REPLICATIONS + run).events;
  }
  return { worst, events };
}
