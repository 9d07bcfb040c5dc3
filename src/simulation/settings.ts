import { InputError } from "../network/input-error.js";
import type { Sla } from "../network/sla.js";
import { type Conduct, conductOf } from "./conduct.js";
import { REPLICATIONS, SIMULATION_LIMITS } from "./limits.js";
import type { Scenario } from "./scenario.js";
import type { Confidence, SimulationOptions } from "./simulation.js";
import { STUDENT_T } from "./statistics/intervals.js";

const DEFAULT_PROBABILITIES = [0.5, 0.1, 0.01, 0.001, 0.0001];
/** Starting the sources may take at most this share of the work. */
const MOST_START_WORK = 1 / 8;

export interface Settings {
  readonly seed: number;
  readonly maxEvents: number;
  /** Falling. */
  readonly probabilities: readonly number[];
  readonly confidence: Confidence;
  readonly fluidPacketBits: number | null;
  readonly conduct: Conduct;
}

export function settingsOf(options: SimulationOptions, sla: Sla | null): Settings {
  const { defaultEvents, minEvents, maxEvents: mostEvents, maxQuantiles } = SIMULATION_LIMITS;
  const seed = options.seed ?? 1;
  const maxEvents = options.maxEvents ?? defaultEvents;
  const confidence = options.confidence ?? 0.95;
  const fluidPacketBits = options.fluidPacketBits ?? null;
  const probabilities =
    options.violationProbabilities ?? DEFAULT_PROBABILITIES.concat(sla ? [sla.violationProbability] : []);

  const demand = (holds: boolean, field: keyof SimulationOptions, what: string, given: unknown): void => {
    if (!holds) throw new InputError(`${field} must be ${what}, not ${String(given)}.`, [field]);
  };
  demand(Number.isSafeInteger(seed), "seed", "a whole number", seed);
  const isInRange = Number.isInteger(maxEvents) && maxEvents >= minEvents && maxEvents <= mostEvents;
  demand(isInRange, "maxEvents", `a whole number from ${minEvents} to ${mostEvents}`, maxEvents);
  demand(confidence in STUDENT_T, "confidence", `one of ${Object.keys(STUDENT_T).join(", ")}`, confidence);
  const isSize = fluidPacketBits === null || (fluidPacketBits > 0 && fluidPacketBits < Infinity);
  demand(isSize, "fluidPacketBits", "positive and finite", fluidPacketBits);
  const { length } = probabilities;
  demand(length <= maxQuantiles, "violationProbabilities", `at most ${maxQuantiles} in number`, length);
  for (const probability of probabilities) {
    demand(probability >= 0 && probability < 1, "violationProbabilities", "at least 0 and below 1", probability);
  }
  const { aligned } = options;
  demand(aligned == null || typeof aligned === "boolean", "aligned", "true or false", aligned);
  const falling = [...new Set(probabilities)].sort((a, b) => b - a);
  return {
    seed,
    maxEvents,
    probabilities: falling,
    confidence,
    fluidPacketBits,
    conduct: conductOf(seed, aligned ?? false),
  };
}

export function checkAffordable({ flowSenders, startEvents }: Scenario, maxEvents: number): void {
  const separate = flowSenders.reduce((count, { sender, senders }) => count + senders * sender.states, 0);
  const { maxSeparateSources } = SIMULATION_LIMITS;
  if (separate > maxSeparateSources) {
    const message = `${separate} separate sources can affect this flow, and a simulation holds at most ${maxSeparateSources}.`;
    throw new InputError(message, ["flow"], "LIMIT_EXCEEDED");
  }
  const neededEvents = (startEvents * REPLICATIONS) / MOST_START_WORK;
  if (neededEvents > maxEvents) {
    const message = `The sources that can affect this flow need a maxEvents of at least ${neededEvents}, not ${maxEvents}.`;
    throw new InputError(message, ["maxEvents"], "LIMIT_EXCEEDED");
  }
}
