import type { Analysis } from "../calculus/analysis.js";
import type { Policy } from "../calculus/policy.js";
import type { Flow } from "../network/flow.js";
import type { Link } from "../network/link.js";

/** One step from a valid state to a valid state. It survives structured cloning. */
export interface Change {
  readonly removeFlows?: readonly string[];
  /** Each replaces the flow of the same name, if there is one. */
  readonly setFlows?: readonly Flow[];
  readonly removeLinks?: readonly string[];
  readonly setLinks?: readonly Link[];
  readonly policy?: Policy;
}

/** An admitted flow that a change would break, or would make worse while it is already violated. */
export interface Conflict {
  readonly delayBeforeSeconds: number | null;
  readonly after: Analysis;
}

export interface LinkLoad {
  readonly link: string;
  /** Mean traffic over mean service rate. */
  readonly load: number;
}

/** One class's part of a link. Its traffic counts overhead. */
export interface ClassLoad {
  readonly trafficClass: number;
  readonly name: string | null;
  readonly meanTrafficBps: number;
  readonly sureRateBps: number;
  /** What sets that rate. */
  readonly limit: "idleSlope" | "share" | "priority" | "bestEffort";
}

export interface QueueLoad extends LinkLoad {
  /** Absent where the port has one queue. */
  readonly ofClass?: ClassLoad;
}

/** Why a queue has no bound, however little its flows send. */
export interface Obstacle {
  readonly cause: string;
  /** True if best effort is to blame, and false if a regulator is. */
  readonly isStarved: boolean;
}

export interface WorstReceiver {
  readonly path: readonly string[];
  readonly node: string | null;
  readonly pathCount: number;
}

/** The size that was taken for a flow's smallest packets, and what that matters to. */
export type AssumedSize =
  | { readonly matters: "jitter"; readonly packetBits: number }
  | { readonly matters: "overhead"; readonly packetBits: number; readonly link: string; readonly overheadBits: number };

/** A link that a change would fill beyond what any flow may, with an SLA or without. */
export interface Excess extends LinkLoad {
  /** Null where one flow alone is faster than the link. */
  readonly maxLoad: number | null;
  /** What the change sends over the link, with overhead, and the link's mean rate. */
  readonly trafficBps: number;
  readonly rateBps: number;
}

/** Whether a change keeps every promise. Its size does not grow with the number of admitted flows. */
export interface Judgement<Broken = Conflict> {
  readonly fits: boolean;
  /** The flows of `setFlows` that have an SLA, as they would stand. */
  readonly requested: readonly Analysis[];
  /** The worst first. */
  readonly conflicts: readonly Broken[];
  /** True if the list was cut short, so that more flows may be in conflict. */
  readonly conflictsTruncated: boolean;
  /** The link that weighs most on the flow that decided, with its load after the change. */
  readonly bottleneck: QueueLoad | null;
  /** A link whose queue would grow without limit and leave that flow with no bound. */
  readonly overload: QueueLoad | null;
  /** Set if the change does not fit, whatever the bounds say. */
  readonly excess: Excess | null;
  /** On the path of that flow's worst receiver. */
  readonly propagationSeconds: number;
  /** What leaves that flow with no bound at the bottleneck, if the traffic does not. */
  readonly obstacle: Obstacle | null;
  /** Set if that flow has several paths. The three fields above speak of this one. */
  readonly worstReceiver: WorstReceiver | null;
  /** For the first flow of `setFlows`. */
  readonly assumedSize: AssumedSize | null;
  /** Those that depend on the other traffic. Only for a single flow that fits. */
  readonly warnings: readonly string[];
}

export interface DryRunOption {
  /** Works out the outcome, but leaves the state as it was. */
  readonly dryRun?: boolean;
}
