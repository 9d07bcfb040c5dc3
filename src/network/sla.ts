import { DURATION, inputChoice, inputObject, NUMBER, optional, required, withoutNulls } from "./declaration.js";
import type { SlaInput } from "./inputs.js";
import { exactDuration } from "./quantities/format.js";

export const GUARANTEES = ["PER_PACKET", "PER_INSTANT", "OVER_HORIZON"] as const;
export type Guarantee = (typeof GUARANTEES)[number];

export interface Sla {
  readonly maxDelaySeconds: number;
  /** In [0, 1). Zero asks for a worst-case guarantee. */
  readonly violationProbability: number;
  readonly guarantee: Guarantee;
  /** Set for OVER_HORIZON, and optional otherwise. */
  readonly horizonSeconds: number | null;
  readonly maxMeanDelaySeconds: number | null;
  /** Absent where jitter is not limited. */
  readonly maxJitterSeconds?: number;
}

export const GUARANTEE_INPUT = inputChoice<Guarantee>("Guarantee", "The event whose probability an SLA limits.", {
  PER_PACKET: "One given packet is late.",
  PER_INSTANT: "Data that the flow sent at one given instant would be late. Most papers bound this.",
  OVER_HORIZON: "At least one packet is late within the SLA's horizon.",
});

export const SLA_INPUT = inputObject("SlaInput", "A limit on end-to-end delay, and how rarely it may be passed.", {
  maxDelay: required(DURATION, "The limit, with propagation."),
  violationProbability: required(NUMBER, "The most probability of passing it. With 0, it must hold in the worst case."),
  guarantee: optional(GUARANTEE_INPUT, "The event that this is the probability of. PER_PACKET if omitted."),
  horizon: optional(DURATION, "The span of time that OVER_HORIZON covers."),
  maxMeanDelay: optional(DURATION, "A further limit, on the mean delay."),
  maxJitter: optional(
    DURATION,
    "The most by which a packet may be slower than the fastest possible one, with the SLA's probability.",
  ),
});

export function toSlaInput(sla: Sla): SlaInput {
  return withoutNulls<SlaInput>({
    maxDelay: exactDuration(sla.maxDelaySeconds),
    violationProbability: sla.violationProbability,
    guarantee: sla.guarantee,
    horizon: sla.horizonSeconds === null ? null : exactDuration(sla.horizonSeconds),
    maxMeanDelay: sla.maxMeanDelaySeconds === null ? null : exactDuration(sla.maxMeanDelaySeconds),
    maxJitter: sla.maxJitterSeconds ? exactDuration(sla.maxJitterSeconds) : null,
  });
}
