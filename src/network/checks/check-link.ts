import { type FieldPath, invalid, quote } from "../input-error.js";
import type { LinkInput } from "../inputs.js";
import { NETWORK_LIMITS } from "../limits.js";
import { type Link, type Scheduler, SCHEDULERS, type Service } from "../link.js";
import { parseDataSize, parseDuration, parseRate } from "../quantities/parse.js";
import { checkEnds, checkName, checkNamedList } from "./check-name.js";
import { checkService } from "./check-service.js";
import { checkChoice, checkCount, checkNumber, positiveQuantity } from "./check-value.js";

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
  return {
    name,
    from: ends?.from ?? null,
    to: ends?.to ?? null,
    rateBps,
    lineRateBps: checkLineRate(input, rateBps, service, [...field, "lineRate"]),
    propagationSeconds: parseDuration(input.propagation ?? "0s", [...field, "propagation"]),
    latencySeconds: parseDuration(input.latency ?? "0s", [...field, "latency"]),
    scheduler,
    weights: checkWeights(input.weights ?? [], scheduler, [...field, "weights"]),
    bufferBits: input.buffer == null ? Infinity : positiveQuantity(parseDataSize, input.buffer, [...field, "buffer"]),
    service,
    down: false,
  };
}

/** Whether the text is the word that a line rate or a peak may be in place of a rate. */
export function isUnlimited(text: string): boolean {
  return /^\s*unlimited\s*$/i.test(text);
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

function checkWeights(weights: readonly number[], scheduler: Scheduler, field: FieldPath): number[] {
  if (scheduler === "WFQ" && weights.length === 0) {
    throw invalid(field, "must give one weight for each traffic class, since the scheduler is WFQ");
  }
  if (scheduler !== "WFQ" && weights.length > 0) {
    throw invalid(field, `is only for WFQ, but the scheduler is ${scheduler}`);
  }
  checkCount(weights, field, NETWORK_LIMITS.trafficClasses, "traffic classes");
  return weights.map((weight, index) => checkNumber(weight, [...field, String(index)], 1e-9, 1e15));
}
