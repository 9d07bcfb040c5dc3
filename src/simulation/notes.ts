import { SCHEDULER_RULES } from "../network/schedulers.js";
import { formatDataSize, formatDuration } from "../network/quantities/format.js";
import type { BestEffortPattern, Conduct } from "./conduct.js";
import type { Overload } from "./overloads.js";
import type { SteadyState } from "./sampling.js";
import type { Scenario } from "./scenario.js";
import type { Scope } from "./scope.js";
import { schedulerOf } from "./schedulers/index.js";
import type { Simulation } from "./simulation.js";

/** A warm-up should last this many times as long as the sources' memory and the delays. */
const SETTLING_FACTOR = 3;

const BEST_EFFORT_NOTES: Record<BestEffortPattern, string> = {
  alwaysFull: "Best effort kept its classes full. Other seeds turn it on and off, which can be worse.",
  onAndOff: "Best effort went on and off at random. Other seeds try other patterns, which can be worse.",
  justAhead: "Best effort started just ahead of declared packets. Other seeds try other patterns, which can be worse.",
};

const SIZE_NOTES: Record<Conduct["packetSizes"], string> = {
  smallest: "Sources that may send smaller packets sent only their smallest. Odd seeds mix the sizes.",
  mixed: "Sources that may send smaller packets mixed their sizes. Even seeds send only the smallest.",
};

/** What a reader must know before trusting the figures. */
export function notesOn(result: Omit<Simulation, "notes">, scenario: Scenario, sample: SteadyState): string[] {
  const { sla, otherPaths } = scenario.scope.watched;
  const unresolved = result.perPacket.quantiles.find(({ delaySeconds }) => delaySeconds.upper === null);
  const slowestSeconds = scenario.flowSenders.reduce(
    (slowest, { sender }) => Math.max(slowest, sender.memorySeconds),
    result.meanDelaySeconds.value ?? 0,
  );
  const [overload] = scenario.overloads;
  const notes = [
    otherPaths &&
      `Of the flow's ${otherPaths.length + 1} paths, ${result.path.join(" > ")} was measured. Unless \`path\` names another, that is the longest in an empty network.`,
    result.packets === 0 && "The flow sent no packet in the simulated time: raise maxEvents.",
    result.packets > 0 &&
      unresolved &&
      `${result.packets} packets give no upper limit for the delay at a probability of ${unresolved.violationProbability} or less.`,
    (result.lossProbability.value ?? 0) > 0 &&
      "Packets were lost. They count as late, so there is no delay quantile below the loss probability.",
    overload && overloadNote(overload),
    unlimitedNote(scenario.scope),
    sample.wasCutShort &&
      "A run reached the cap on work or memory. Packets still under way count with the delay they had by then, so the figures are too low.",
    sample.warmUpSeconds < SETTLING_FACTOR * slowestSeconds &&
      `Each run warms up for only ${formatDuration(sample.warmUpSeconds)}, while the traffic and its queues take ${formatDuration(slowestSeconds)} or more to change. The figures may be too low: raise maxEvents.`,
    sla?.guarantee === "OVER_HORIZON" &&
      !result.overHorizon &&
      "The SLA's horizon is too long to simulate often enough within maxEvents.",
    result.fluidPacketBits > 0 &&
      `Fluids were sent as packets of ${formatDataSize(result.fluidPacketBits)}, which can add about ${formatDuration(result.fluidErrorSeconds)} to a delay.`,
    ...conductNotes(scenario),
    ...new Set(scenario.scope.links.map((link) => schedulerOf(link).note)),
    scenario.slotSeconds !== null && "All traffic and service share one slot, so instants are slot boundaries.",
  ];
  return notes.filter((note) => typeof note === "string");
}

function overloadNote({ link, trafficClass }: Overload): string {
  const what = trafficClass === null ? `Link "${link.name}"` : `Class ${trafficClass} of link "${link.name}"`;
  return `${what} is overloaded, so delays there may grow with the length of the run.`;
}

function unlimitedNote({ watched, watchedPath }: Scope): string | undefined {
  const shared = watchedPath.find(({ link: { scheduler, classes } }) =>
    classes?.some(
      ({ trafficClass, bestEffortBits }) =>
        bestEffortBits !== null && (trafficClass === watched.trafficClass || !SCHEDULER_RULES[scheduler].hasClasses),
    ),
  );
  return (
    shared &&
    `The flow shares a queue with best effort at link "${shared.link.name}". Only a few such packets waited at a time, but any number may, so its real delay has no limit.`
  );
}

function conductNotes({ scope, flowSenders, conduct }: Scenario): (string | false)[] {
  const hasBestEffort = scope.links.some(({ classes }) => classes?.some(({ bestEffortBits }) => bestEffortBits));
  return [
    flowSenders.some(({ bucket }) => bucket) &&
      (conduct.isAligned
        ? "Token buckets and periodic sources started together and sent all that they may. They were not independent, so compare only worst-case bounds."
        : "Token buckets and periodic sources sent full bursts at random phases. Other patterns within their limits may be worse."),
    flowSenders.some(({ choosesSizes }) => choosesSizes) && SIZE_NOTES[conduct.packetSizes],
    hasBestEffort && BEST_EFFORT_NOTES[conduct.bestEffort],
    flowSenders.some(({ flow }) => flow.correlationGroup !== null) &&
      "The sources of each correlation group moved in step.",
  ];
}
