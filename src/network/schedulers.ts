import type { Flow } from "./flow.js";
import type { LinkClassInput } from "./link-class.js";
import type { Link, Scheduler } from "./link.js";

export type ClassSetting = Exclude<keyof LinkClassInput, "trafficClass" | "name" | "bestEffort">;

/** What a scheduler needs of a link's input, and of the flows that cross the link. */
interface SchedulerRules {
  readonly description: string;
  /** Whether each traffic class has a queue and a buffer of its own. */
  readonly hasClasses: boolean;
  /** What a class may set, beside its name and its best effort. */
  readonly classSettings: readonly ClassSetting[];
  /** If classes share the link: what each must give, unless it has `priority`. Only such classes are carried. */
  readonly sharesBy?: "weight" | "quantum";
}

export const SCHEDULER_RULES: Readonly<Record<Scheduler, SchedulerRules>> = {
  FIFO: { description: "In order of arrival.", hasClasses: false, classSettings: [] },
  PRIORITY: {
    description:
      "The lowest class first, in order of arrival within it. A packet that is being sent is not interrupted.",
    hasClasses: true,
    classSettings: ["buffer", "idleSlope"],
  },
  WFQ: {
    description: "Weighted fair queueing between classes, in order of arrival within each.",
    hasClasses: true,
    classSettings: ["buffer", "priority", "weight"],
    sharesBy: "weight",
  },
  ARBITRARY: {
    description: "In any order that never idles and never reorders one flow.",
    hasClasses: false,
    classSettings: [],
  },
  DRR: {
    description: "Deficit round robin among classes, FIFO within a class.",
    hasClasses: true,
    classSettings: ["buffer", "priority", "quantum"],
    sharesBy: "quantum",
  },
};

/** What of a flow decides whether a link can carry it at all. */
export type Carried = Pick<Flow, "trafficClass" | "packetBits">;

/** The field of the flow that the link cannot take, and why, as in "the link … ". Null if it can carry the flow. */
export function refusalBy(link: Link, flow: Carried): { field: "trafficClass" | "packetSize"; why: string } | null {
  if (link.overheadBits && flow.packetBits === 0) {
    return { field: "packetSize", why: "adds overhead to each packet, and a fluid has none" };
  }
  if (!SCHEDULER_RULES[link.scheduler].sharesBy || flow.trafficClass < link.weights.length) return null;
  if (!link.classes) return { field: "trafficClass", why: `has weights only up to class ${link.weights.length - 1}` };
  const known = new Set([...link.weights.keys(), ...link.classes.map(({ trafficClass }) => trafficClass)]);
  if (known.has(flow.trafficClass)) return null;
  return { field: "trafficClass", why: `has only ${known.size > 1 ? "classes" : "class"} ${[...known].join(", ")}` };
}
