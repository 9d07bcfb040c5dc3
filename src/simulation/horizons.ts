import { REPLICATIONS } from "./limits.js";
import { type Recorder, Run } from "./run.js";
import type { Scenario } from "./scenario.js";
import { Histogram } from "./statistics/histogram.js";
import { PLANNED_WORK } from "./steady-state.js";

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
