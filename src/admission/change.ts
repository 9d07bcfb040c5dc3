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
  readonly bottleneck: LinkLoad | null;
  /** A link whose queue would grow without limit and leave that flow with no bound. */
  readonly overload: LinkLoad | null;
}

export interface DryRunOption {
  /** Works out the outcome, but leaves the state as it was. */
  readonly dryRun?: boolean;
}
