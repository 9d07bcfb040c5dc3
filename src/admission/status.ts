import type { Analysis } from "../calculus/analysis.js";
import type { LinkLoad } from "./change.js";

export interface LinkStatus extends LinkLoad {
  readonly meanTrafficBps: number;
  readonly flowCount: number;
  /** For the slowest class that is not best effort, without propagation, exceeded at a given instant with at most `violationProbability`. */
  readonly delaySeconds: number | null;
  readonly backlogBits: number | null;
  readonly violationProbability: number;
  /** One for each class that the link lists or that carries flows, by number. One for all where the port has one queue. */
  readonly classes: readonly ClassStatus[];
}

export interface ClassStatus {
  readonly trafficClass: number;
  readonly name: string | null;
  /** Declared mean traffic, with overhead, over the rate that the class is sure of. Above 1 if it is sure of none. */
  readonly load: number;
  readonly meanTrafficBps: number;
  readonly flowCount: number;
  /** Undeclared traffic may fill it, or a class above it. It then has no bounds, by design and not by a fault. */
  readonly bestEffort: boolean;
  readonly delaySeconds: number | null;
  readonly backlogBits: number | null;
}

export interface MarginFilter {
  readonly link?: string | null;
  readonly slaTarget?: string | null;
  readonly belowSeconds?: number | null;
  /** The margin as a share of the SLA's `maxDelay`. */
  readonly belowShare?: number | null;
  readonly violatedOnly?: boolean | null;
  readonly orderBy?: "SECONDS" | "SHARE" | null;
}

/** One flow's margin in brief. A flow with no bound has null figures, and sorts first. */
export interface Margin {
  readonly flowName: string;
  readonly meetsSla: boolean;
  readonly delaySeconds: number | null;
  readonly marginSeconds: number | null;
  readonly marginShare: number | null;
  readonly exact: boolean;
}

interface Standing extends Pick<Analysis, "delaySeconds" | "jitterSeconds" | "meanDelaySeconds"> {
  readonly sla: Pick<Analysis["sla"], "maxDelaySeconds" | "maxMeanDelaySeconds"> & {
    readonly maxJitterSeconds?: number | null;
  };
}

/** Against `maxDelay`, unless only another limit is missed: then against that, so that no violated flow looks safe. */
export function marginOf({ sla, ...figures }: Standing): Pick<Margin, "marginSeconds" | "marginShare"> {
  const margins = [
    against(figures.delaySeconds, sla.maxDelaySeconds),
    ...(sla.maxJitterSeconds ? [against(figures.jitterSeconds, sla.maxJitterSeconds)] : []),
    ...(sla.maxMeanDelaySeconds ? [against(figures.meanDelaySeconds, sla.maxMeanDelaySeconds)] : []),
  ];
  return margins.find(({ marginSeconds }) => marginSeconds === null || marginSeconds < 0) ?? margins[0];
}

export function against(seconds: number | null, limitSeconds: number): Pick<Margin, "marginSeconds" | "marginShare"> {
  if (seconds === null) return { marginSeconds: null, marginShare: null };
  return { marginSeconds: limitSeconds - seconds, marginShare: (limitSeconds - seconds) / limitSeconds };
}

export interface MarginPage {
  readonly margins: readonly Margin[];
  readonly totalCount: number;
}
