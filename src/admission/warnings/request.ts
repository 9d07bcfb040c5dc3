import { sourceOf } from "../../calculus/traffic/source-of.js";
import { type Flow, type FlowRequest, linkNamesOf, pathsOf } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import { formatDataSize, formatProbability } from "../../network/quantities/format.js";
import { SCHEDULER_RULES } from "../../network/schedulers.js";
import { quote } from "../explain/phrases.js";

type Links = ReadonlyMap<string, Link>;

/** What the request probably did not mean, whatever other traffic there is. */
export function requestWarnings(flow: Flow, links: Links): string[] {
  return [...slaWarnings(flow), ...classWarnings(flow, links), ...packetSizeWarnings(flow, links)];
}

export function slaWarnings({ sla }: FlowRequest): string[] {
  if (!sla || sla.violationProbability <= 0.5) return [];
  const meant = formatProbability(Number((1 - sla.violationProbability).toPrecision(3)));
  return [
    `A \`violationProbability\` of ${sla.violationProbability} allows it to be late more often than not. ` +
      `If that is how often it must be on time, give ${meant}.`,
  ];
}

function classWarnings(flow: Flow, links: Links): string[] {
  if (flow.trafficClass === 0) return [];
  const schedulers = new Set(linkNamesOf(flow).flatMap((name) => links.get(name)?.scheduler ?? []));
  if ([...schedulers].some((scheduler) => SCHEDULER_RULES[scheduler].hasClasses)) return [];
  return [
    `Its \`trafficClass\` of ${flow.trafficClass} has no effect: every link that it crosses is ${[...schedulers].join(" or ")}, ` +
      "with one queue for all classes. Give the links a scheduler with classes.",
  ];
}

/** A regulator counts bits and not packets, so it may let small packets, and their overhead, through faster than they were sent. */
function packetSizeWarnings(flow: Flow, links: Links): string[] {
  if (flow.minPacketBits !== undefined || !sourceOf(flow).limitsPackets) return [];
  for (const path of pathsOf(flow)) {
    const row = path.flatMap((name) => links.get(name) ?? []);
    const regulated = row.findIndex((link, hop) => hop > 0 && link.regulator);
    if (regulated < 0 || !row.slice(regulated).some((link) => link.overheadBits)) continue;
    return [
      `Every packet is taken to be of ${formatDataSize(flow.packetBits)}. Smaller ones would bring more overhead through ` +
        `the regulator of ${quote(row[regulated].name)} than the bounds allow for: give \`minPacketSize\`.`,
    ];
  }
  return [];
}
