import type { Link, Scheduler } from "./link.js";

/** What a scheduler needs of a link's input, and of the flows that cross the link. */
interface SchedulerRules {
  readonly description: string;
  /** If so, the link must give `weights`. If not, it must not. */
  readonly takesWeights: boolean;
  /** Why the link cannot carry the class, as in "the link … ". Null if it can. */
  refuseClass(link: Link, trafficClass: number): string | null;
}

export const SCHEDULER_RULES: Readonly<Record<Scheduler, SchedulerRules>> = {
  FIFO: {
    description: "In order of arrival.",
    takesWeights: false,
    refuseClass: () => null,
  },
  PRIORITY: {
    description:
      "The lowest class first, in order of arrival within it. A packet that is being sent is not interrupted.",
    takesWeights: false,
    refuseClass: () => null,
  },
  WFQ: {
    description: "Weighted fair queueing between classes, in order of arrival within each.",
    takesWeights: true,
    refuseClass: ({ weights }, trafficClass) =>
      trafficClass < weights.length ? null : `has weights only up to class ${weights.length - 1}`,
  },
  ARBITRARY: {
    description: "In any order that never idles and never reorders one flow.",
    takesWeights: false,
    refuseClass: () => null,
  },
};
