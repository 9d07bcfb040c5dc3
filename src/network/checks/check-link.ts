import { type FieldPath, invalid, quote } from "../input-error.js";
import type { LinkInput } from "../inputs.js";
import { NETWORK_LIMITS } from "../limits.js";
import {
  type ExponentialTail,
  type ExponentialTailInput,
  type Link,
  REGULATORS,
  SCHEDULERS,
  type Service,
  type ServiceInput,
} from "../link.js";
import { parseDataSize, parseDuration, parseRate } from "../quantities/parse.js";
import { checkClasses } from "./check-classes.js";
import { checkEnds, checkName, checkNamedList } from "./check-name.js";
import { checkChoice, checkCount, checkNumber, checkOneOf, isUnlimited, positiveQuantity } from "./check-value.js";

export function checkLinks(inputs: readonly LinkInput[], field: FieldPath = ["links"]): Link[] {
  checkCount(inputs, field, NETWORK_LIMITS.links, "links");
  return checkNamedList(inputs, field, checkLink);
}

export function checkLink(input: LinkInput, field: FieldPath): Link {
  const name = checkName(input.name, [...field, "name"]);
  const ends = checkEnds(input, field);
  const rateBps = positiveQuantity(parseRate, input.rate, [...field, "rate"]);
  const scheduler = checkChoice(input.scheduler ?? "FIFO", [...field, "scheduler"], SCHEDULERS);
  const service: Service = input.service ? checkService(input.service, [...field, "service"]) : { kind: "constant" };
  const { weights, classes } = checkClasses(input, { scheduler, rateBps, service }, field);
  const overheadBits = parseDataSize(input.overhead ?? "0b", [...field, "overhead"]);
  return {
    name,
    from: ends?.from ?? null,
    to: ends?.to ?? null,
    rateBps,
    lineRateBps: checkLineRate(input, rateBps, service, [...field, "lineRate"]),
    propagationSeconds: parseDuration(input.propagation ?? "0s", [...field, "propagation"]),
    latencySeconds: parseDuration(input.latency ?? "0s", [...field, "latency"]),
    scheduler,
    weights,
    bufferBits: input.buffer == null ? Infinity : positiveQuantity(parseDataSize, input.buffer, [...field, "buffer"]),
    service,
    down: false,
    ...(classes.length > 0 && { classes }),
    ...(overheadBits > 0 && { overheadBits }),
    ...(input.regulator != null && { regulator: checkChoice(input.regulator, [...field, "regulator"], REGULATORS) }),
  };
}

function checkLineRate(input: LinkInput, rateBps: number, service: Service, field: FieldPath): number {
  if (input.lineRate == null) return service.kind === "poisson" ? Infinity : rateBps;
  if (isUnlimited(input.lineRate)) return Infinity;
  const lineRateBps = parseRate(input.lineRate, field);
  if (service.kind === "poisson") {
    throw invalid(field, `must be omitted or "unlimited" with Poisson service, which sends a quantum at once`);
  }
  if (lineRateBps < rateBps) {
    throw invalid(field, `is ${quote(input.lineRate)}, below the link's rate of ${quote(input.rate)}`);
  }
  return lineRateBps;
}

function checkService(input: ServiceInput, field: FieldPath): Service {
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
