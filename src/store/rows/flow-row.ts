import { type Flow, linkNamesOf, pathsOf, type Routing } from "../../network/flow.js";
import type { Sla } from "../../network/sla.js";
import type { Flow as StoredFlow } from "../generated/client.js";
import { type HasColumns, required } from "./columns.js";
import { trafficColumns, trafficOf } from "./traffic-columns.js";

/** A flow's row, with its hops. */
export interface FlowRow extends Omit<StoredFlow, "paths"> {
  /** The link of each hop. */
  readonly path: readonly string[];
  readonly paths: number[][] | null;
}

export function flowRow(topologyId: number, whole: Flow): Partial<FlowRow> {
  const { routing, traffic, sla, slaTarget, otherPaths, ...flow } = whole;
  return {
    topologyId,
    ...(flow satisfies HasColumns<typeof flow, FlowRow>),
    ...(otherPaths && pathColumns(whole)),
    routeFrom: routing?.from,
    routeTo: routing?.to,
    avoidLinks: [...(routing?.avoidLinks ?? [])],
    maxPaths: routing?.maxPaths,
    amountsBits: [],
    transitions: [],
    ...trafficColumns(traffic),
    ...sla,
    slaTargetName: slaTarget,
  };
}

export function flowOf(row: FlowRow): Flow {
  const [path, ...otherPaths] = row.paths?.map((hops) => hops.map((position) => row.path[position])) ?? [row.path];
  return {
    name: row.name,
    path,
    ...(otherPaths.length > 0 && { otherPaths }),
    routing: row.routeFrom === null ? null : routingOf(row),
    traffic: trafficOf(row),
    sources: row.sources,
    packetBits: row.packetBits,
    ...(row.minPacketBits !== null && { minPacketBits: row.minPacketBits }),
    trafficClass: row.trafficClass,
    correlationGroup: row.correlationGroup,
    sla: row.guarantee === null ? null : slaOf(row),
    slaTarget: row.slaTargetName,
  };
}

export function slaOf(row: Pick<StoredFlow, keyof Sla>): Sla {
  return {
    maxDelaySeconds: required(row.maxDelaySeconds),
    violationProbability: required(row.violationProbability),
    guarantee: required(row.guarantee),
    horizonSeconds: row.horizonSeconds,
    maxMeanDelaySeconds: row.maxMeanDelaySeconds,
    ...(row.maxJitterSeconds !== null && { maxJitterSeconds: row.maxJitterSeconds }),
  };
}

function pathColumns(flow: Flow): Pick<FlowRow, "path" | "paths"> {
  const links = linkNamesOf(flow);
  const positions = new Map(links.map((name, position) => [name, position]));
  return { path: links, paths: pathsOf(flow).map((path) => path.map((name) => required(positions.get(name)))) };
}

function routingOf({ routeFrom, routeTo, avoidLinks, maxPaths }: FlowRow): Routing {
  return { from: required(routeFrom), to: required(routeTo), avoidLinks, maxPaths: required(maxPaths) };
}
