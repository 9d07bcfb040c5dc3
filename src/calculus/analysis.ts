import type { Sla } from "../network/sla.js";
import type { Bound, HopDelay, MethodName } from "./bound.js";

/** Where one flow stands against its SLA. It survives JSON unchanged. */
export interface Analysis {
  readonly flowName: string;
  readonly sla: Sla;
  readonly meetsSla: boolean;
  /** The lowest bound that the policy accepts, and the method that gave it. Null where none is finite. */
  readonly delaySeconds: number | null;
  readonly method: MethodName | null;
  /** True where that bound is an estimate, which only a policy that opts in accepts. */
  readonly isEstimate: boolean;
  readonly marginSeconds: number | null;
  readonly meanDelaySeconds: number | null;
  /** False where the bound is valid but perhaps not the lowest: it comes from budgets with slack, or methods were skipped. */
  readonly exact: boolean;
  /** Set where the lowest bound was not worked out, because it cannot be below this figure, which misses the SLA. */
  readonly delayAtLeastSeconds?: number;
  /** One for each path. `delaySeconds` is the worst of them. */
  readonly receivers: readonly ReceiverDelay[];
  /** The most by which a packet is slower than the fastest that could reach its receiver. */
  readonly jitterSeconds: number | null;
  /** Each hop's share of `delaySeconds`, on the path that has it. */
  readonly hops: readonly HopDelay[];
  readonly bounds: readonly Bound[];
}

export interface ReceiverDelay {
  readonly path: readonly string[];
  readonly delaySeconds: number | null;
}

/** One method's violation probability against delay, by rising delay. */
export interface ViolationCurve {
  readonly method: MethodName;
  readonly proven: boolean;
  readonly points: readonly { readonly delaySeconds: number; readonly violationProbability: number }[];
}
