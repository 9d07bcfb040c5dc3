import { type FieldPath, invalid, quote } from "../input-error.js";
import type { SlaInput } from "../inputs.js";
import { parseDuration } from "../quantities/parse.js";
import { GUARANTEES, type Sla } from "../sla.js";
import { checkChoice, positiveQuantity } from "./check-value.js";

const LEAST_PROBABILITY = 1e-30;

export function checkSla(input: SlaInput, field: FieldPath): Sla {
  const optionalDuration = (key: "horizon" | "maxMeanDelay" | "maxJitter"): number | null => {
    const text = input[key];
    return text == null ? null : positiveQuantity(parseDuration, text, [...field, key]);
  };
  const maxJitterSeconds = optionalDuration("maxJitter");
  const sla: Sla = {
    maxDelaySeconds: positiveQuantity(parseDuration, input.maxDelay, [...field, "maxDelay"]),
    violationProbability: checkViolationProbability(input.violationProbability, [...field, "violationProbability"]),
    guarantee: checkChoice(input.guarantee ?? "PER_PACKET", [...field, "guarantee"], GUARANTEES),
    horizonSeconds: optionalDuration("horizon"),
    maxMeanDelaySeconds: optionalDuration("maxMeanDelay"),
    ...(maxJitterSeconds !== null && { maxJitterSeconds }),
  };
  if (sla.guarantee === "OVER_HORIZON" && sla.horizonSeconds === null) {
    throw invalid([...field, "horizon"], `is needed for OVER_HORIZON: give a duration such as "1h" or "30d"`);
  }
  return sla;
}

export function checkViolationProbability(value: number, field: FieldPath): number {
  if (typeof value !== "number" || !(value >= 0 && value < 1)) {
    throw invalid(field, `must be at least 0 and below 1, such as 1e-6, not ${quote(value)}`);
  }
  if (value === 0) return 0;
  if (value < LEAST_PROBABILITY) {
    throw invalid(field, `is ${value}, below the least of ${LEAST_PROBABILITY}: give 0 for a worst-case guarantee`);
  }
  return value;
}
