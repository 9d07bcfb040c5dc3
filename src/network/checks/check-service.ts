import type { FieldPath } from "../input-error.js";
import type { ExponentialTailInput, ServiceInput } from "../inputs.js";
import type { ExponentialTail, Service } from "../link.js";
import { parseDataSize, parseDuration } from "../quantities/parse.js";
import { checkNumber, checkOneOf, positiveQuantity } from "./check-value.js";

export function checkService(input: ServiceInput, field: FieldPath): Service {
  return checkOneOf<ServiceInput, Service>(input, field, {
    poisson: ({ quantum }, at) => ({
      kind: "poisson",
      quantumBits: positiveQuantity(parseDataSize, quantum, [...at, "quantum"]),
    }),
    slotted: ({ slot, availability }, at) => ({
      kind: "slotted",
      slotSeconds: positiveQuantity(parseDuration, slot, [...at, "slot"]),
      availability: checkNumber(availability, [...at, "availability"], 1e-9, 1),
    }),
    ebl: (tail, at) => ({ kind: "ebl", tail: checkExponentialTail(tail, at) }),
  });
}

export function checkExponentialTail(input: ExponentialTailInput, field: FieldPath): ExponentialTail {
  return {
    prefactor: checkNumber(input.prefactor, [...field, "prefactor"], 1e-30, 1e30),
    scaleBits: positiveQuantity(parseDataSize, input.scale, [...field, "scale"]),
    growthSeconds: positiveQuantity(parseDuration, input.growthTime, [...field, "growthTime"]),
  };
}
