import type { FlowRequest, Routing } from "../flow.js";
import { type FieldPath, invalid, quote } from "../input-error.js";
import type { FlowInput } from "../inputs.js";
import { NETWORK_LIMITS } from "../limits.js";
import { exactDataSize } from "../quantities/format.js";
import { parseDataSize } from "../quantities/parse.js";
import type { Sla } from "../sla.js";
import { checkTraffic, type Traffic, TRAFFIC_MODELS } from "../traffic.js";
import { checkEnds, checkName } from "./check-name.js";
import { checkSla } from "./check-sla.js";
import { checkCount, checkInteger, positiveQuantity } from "./check-value.js";

const DEFAULT_PACKET_SIZE = "1500B";
const DEFAULT_PATHS_TO_TRY = 3;

/** Finds the SLA of a stored target by its name. */
export type SlaOfTarget = (name: string) => Sla | null | undefined;

/**
 * Checks all that can be checked without the links; `checkPath` does the rest.
 * A flow with both a path and end nodes starts on that path, and may later be moved.
 */
export function checkFlow(input: FlowInput, field: FieldPath, slaOfTarget?: SlaOfTarget): FlowRequest {
  const name = checkName(input.name, [...field, "name"]);
  const [path = null, ...otherPaths] = checkPaths(input, field);
  const routing = checkRouting(input, field);
  if (!path && !routing) throw invalid([...field, "path"], "is needed, or else `from` and `to` to have a route found");

  const traffic = checkTraffic(input.traffic, [...field, "traffic"]);
  const packetBits = parseDataSize(input.packetSize ?? DEFAULT_PACKET_SIZE, [...field, "packetSize"]);
  checkPacketSize(traffic, packetBits, field);

  const group = input.correlationGroup;
  return {
    name,
    path,
    ...(otherPaths.length > 0 && { otherPaths }),
    routing,
    traffic,
    sources: checkInteger(input.sources ?? 1, [...field, "sources"], 1, NETWORK_LIMITS.sources),
    packetBits,
    ...(input.minPacketSize != null && {
      minPacketBits: checkMinPacketSize(input.minPacketSize, packetBits, [...field, "minPacketSize"]),
    }),
    trafficClass: checkInteger(
      input.trafficClass ?? 0,
      [...field, "trafficClass"],
      0,
      NETWORK_LIMITS.trafficClasses - 1,
    ),
    correlationGroup: group == null ? null : checkName(group, [...field, "correlationGroup"]),
    sla: checkOwnOrStoredSla(input, field, slaOfTarget),
    slaTarget: input.slaTarget ?? null,
  };
}

function checkPaths(input: FlowInput, field: FieldPath): string[][] {
  if (input.paths == null) return input.path == null ? [] : [checkLinkNames(input.path, [...field, "path"])];
  const at = [...field, "paths"];
  const other = (["path", "from", "to"] as const).find((key) => input[key] != null);
  if (other) throw invalid(at, `cannot be given together with \`${other}\`: it names every link of every copy`);
  if (input.paths.length === 0) throw invalid(at, "must give at least one path");
  checkCount(input.paths, at, NETWORK_LIMITS.pathsOfFlow, "paths");
  const seen = new Set<string>();
  return input.paths.map((names, index) => {
    const path = checkLinkNames(names, [...at, String(index)]);
    const key = JSON.stringify(path);
    if (seen.has(key)) throw invalid([...at, String(index)], "repeats an earlier path");
    seen.add(key);
    return path;
  });
}

function checkMinPacketSize(text: string, packetBits: number, field: FieldPath): number {
  if (packetBits === 0) throw invalid(field, "is for packets, but a `packetSize` of zero makes the flow a fluid");
  const bits = positiveQuantity(parseDataSize, text, field);
  if (bits > packetBits)
    throw invalid(field, `is ${quote(text)}, above the \`packetSize\` of ${exactDataSize(packetBits)}`);
  return bits;
}

function checkLinkNames(path: readonly string[], field: FieldPath): string[] {
  if (path.length === 0) throw invalid(field, "must name at least one link");
  checkCount(path, field, NETWORK_LIMITS.hops, "hops");
  return path.map((name, hop) => {
    const hopField = [...field, String(hop)];
    checkName(name, hopField);
    if (path.indexOf(name) < hop) throw invalid(hopField, `crosses the link ${quote(name)} a second time`);
    return name;
  });
}

function checkRouting(input: FlowInput, field: FieldPath): Routing | null {
  const ends = checkEnds(input, field);
  const avoidLinks = input.avoidLinks ?? [];
  const avoidField = [...field, "avoidLinks"];
  if (!ends) {
    const misplaced = "is only for a flow that gives `from` and `to` to have a route found";
    if (avoidLinks.length > 0) throw invalid(avoidField, misplaced);
    if (input.maxPaths != null) throw invalid([...field, "maxPaths"], misplaced);
    return null;
  }
  checkCount(avoidLinks, avoidField, NETWORK_LIMITS.avoidedLinks, "links");
  return {
    ...ends,
    avoidLinks: avoidLinks.map((name, index) => checkName(name, [...avoidField, String(index)])),
    maxPaths: checkInteger(
      input.maxPaths ?? DEFAULT_PATHS_TO_TRY,
      [...field, "maxPaths"],
      1,
      NETWORK_LIMITS.pathsToTry,
    ),
  };
}

function checkPacketSize(traffic: Traffic, packetBits: number, field: FieldPath): void {
  const model = TRAFFIC_MODELS[traffic.kind];
  if (packetBits === 0 && model.countsPackets) {
    throw invalid([...field, "packetSize"], `must be above zero for ${traffic.kind} traffic, which counts packets`);
  }
  model.checkPacketSize?.(traffic, packetBits, [...field, "traffic", traffic.kind]);
}

function checkOwnOrStoredSla(input: FlowInput, field: FieldPath, slaOfTarget?: SlaOfTarget): Sla | null {
  if (input.slaTarget == null) return input.sla ? checkSla(input.sla, [...field, "sla"]) : null;
  const targetField = [...field, "slaTarget"];
  if (input.sla) throw invalid(targetField, "cannot be given together with `sla`: give one of them");
  const name = checkName(input.slaTarget, targetField);
  if (!slaOfTarget) throw invalid(targetField, "cannot be used where there are no stored targets: give `sla`");
  const sla = slaOfTarget(name);
  if (!sla) throw invalid(targetField, `names ${quote(name)}, but there is no such SLA target`, "NOT_FOUND");
  return sla;
}
