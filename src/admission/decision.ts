import type { Analysis } from "../calculus/analysis.js";
import type { Flow } from "../network/flow.js";
import type { TrafficInput } from "../network/inputs.js";
import type { Conflict, DryRunOption, LinkLoad } from "./change.js";

export const VERDICTS = ["ADMITTED", "REJECTED"] as const;
export type Verdict = (typeof VERDICTS)[number];

export const REASONS = [
  "ALL_SLAS_MET",
  "OWN_SLA_NOT_MET",
  "WOULD_BREAK_OTHERS",
  "OVERLOAD",
  "BUFFER_TOO_SMALL",
  "NO_ROUTE",
  "GROUP_REJECTED",
] as const;
export type Reason = (typeof REASONS)[number];

export interface PathTried {
  readonly path: readonly string[];
  readonly reason: Reason;
  readonly explanation: string;
}

/** What would be admitted in place of a rejected request. Each part stands alone, and is null if nothing fits. */
export interface CounterOffer {
  /** The most sources that fit, with traffic and SLA as requested. */
  readonly sources: number | null;
  /** The request's traffic at the largest rate that fits, ready to be sent again, and that mean rate for each source. */
  readonly traffic: TrafficInput | null;
  readonly rateBps: number | null;
  /** The tightest `maxDelay` that could be promised to the traffic as requested. */
  readonly maxDelaySeconds: number | null;
  /** The same for `maxJitter`. Absent unless the SLA limits jitter. */
  readonly maxJitterSeconds?: number | null;
}

/** The outcome of one request, with its reasoning. It survives JSON unchanged. */
export interface Decision {
  readonly flowName: string;
  readonly verdict: Verdict;
  readonly reason: Reason;
  readonly explanation: string;
  /** What the request probably did not mean, and what the promise leaves out. */
  readonly warnings: readonly string[];
  /** The path that was admitted, or the one that the explanation speaks of. Of several, the first. Empty if there is no route. */
  readonly path: readonly string[];
  readonly analysis: Analysis | null;
  readonly conflicts: readonly Conflict[];
  readonly conflictsTruncated: boolean;
  readonly bottleneck: LinkLoad | null;
  readonly pathsTried: readonly PathTried[];
  readonly counterOffer: CounterOffer | null;
  readonly engineVersion: string;
}

export interface AdmissionOptions extends DryRunOption {
  readonly counterOffer?: boolean;
}

export interface Admission {
  readonly decision: Decision;
  /** The flow with its path, if it was admitted. */
  readonly flow: Flow | null;
}

export interface GroupAdmission {
  readonly admitted: boolean;
  /** One for each request, in order. */
  readonly decisions: readonly Decision[];
  /** Empty unless the group was admitted. */
  readonly flows: readonly Flow[];
}
