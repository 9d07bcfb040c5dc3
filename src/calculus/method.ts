import type { Sla } from "../network/sla.js";
import type { Bound, MethodName } from "./bound.js";
import type { Receiver } from "./receiver.js";

export interface Question extends Receiver {
  /** Not always the flow's own: curves and buffer checks ask at other probabilities. */
  readonly sla: Sla;
  /** False where only `delaySeconds` is read, and `meanDelaySeconds` if the SLA limits it. */
  readonly detailed: boolean;
  /** True where figures that take further solutions of the whole network are wanted too. */
  readonly exhaustive?: boolean;
}

/** A method's answer. A figure that is missing, infinite or NaN counts as no bound. `proven` is true if omitted. */
export type Finding = Partial<Omit<Bound, "method">>;

export interface Method {
  readonly name: MethodName;
  /**
   * True if the method itself counts overflow on the flow's path as a violation. Any other method bounds the delay of
   * the packets that get through, and is asked with what is left of the probability once overflow has had its share.
   */
  readonly coversBuffers: boolean;
  /** True if it counts each link's overhead itself. Any other method is asked about a network that has none. */
  readonly coversOverhead?: boolean;
  evaluate(question: Question): Finding;
}
