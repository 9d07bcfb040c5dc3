import { formatDataSize, formatDuration } from "../network/quantities/format.js";
import type { SteadyState } from "./sampling.js";
import type { Scenario } from "./scenario.js";
import { schedulerOf } from "./schedulers/index.js";
import type { Simulation } from "./simulation.js";
import { simulatedTraffic } from "./sources/flow-senders.js";

/** A warm-up should last this many times as long as the sources' memory and the delays. */
const SETTLING_FACTOR = 3;

/** What a reader must know before trusting the figures. */
export function notesOn(result: Omit<Simulation, "notes">, scenario: Scenario, sample: SteadyState): string[] {
  const { sla } = scenario.scope.watched;
  const flows = [...scenario.scope.paths.keys()];
  const unresolved = result.perPacket.quantiles.find(({ delaySeconds }) => delaySeconds.upper === null);
  const slowestSeconds = scenario.flowSenders.reduce(
    (slowest, { sender }) => Math.max(slowest, sender.memorySeconds),
    result.meanDelaySeconds.value ?? 0,
  );
  const [overloaded] = scenario.overloadedLinks;
  const notes = [
    result.packets === 0 && "The flow sent no packet in the simulated time: raise maxEvents.",
    result.packets > 0 &&
      unresolved &&
      `${result.packets} packets give no upper limit for the delay at a probability of ${unresolved.violationProbability} or less.`,
    (result.lossProbability.value ?? 0) > 0 &&
      "Packets were lost. They count as late, so there is no delay quantile below the loss probability.",
    overloaded && `Link "${overloaded.name}" is overloaded, so delays there may grow with the length of the run.`,
    sample.wasCutShort &&
      "A run reached the cap on work or memory. Packets still under way count with the delay they had by then, so the figures are too low.",
    sample.warmUpSeconds < SETTLING_FACTOR * slowestSeconds &&
      `Each run warms up for only ${formatDuration(sample.warmUpSeconds)}, while the traffic and its queues take ${formatDuration(slowestSeconds)} or more to change. The figures may be too low: raise maxEvents.`,
    sla?.guarantee === "OVER_HORIZON" &&
      !result.overHorizon &&
      "The SLA's horizon is too long to simulate often enough within maxEvents.",
    result.fluidPacketBits > 0 &&
      `Fluids were sent as packets of ${formatDataSize(result.fluidPacketBits)}, which can add about ${formatDuration(result.fluidErrorSeconds)} to a delay.`,
    ...new Set(flows.map(({ traffic }) => simulatedTraffic(traffic.kind)?.note)),
    flows.some((flow) => flow.correlationGroup !== null) && "The sources of each correlation group moved in step.",
    ...new Set(scenario.scope.links.map((link) => schedulerOf(link).note)),
    scenario.slotSeconds !== null && "All traffic and service share one slot, so instants are slot boundaries.",
  ];
  return notes.filter((note) => typeof note === "string");
}
