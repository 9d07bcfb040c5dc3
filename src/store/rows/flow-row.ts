import type { Flow, Routing } from "../../network/flow.js";
import type { Sla } from "../../network/sla.js";
import type { Flow as StoredFlow } from "../generated/client.js";
import { type HasColumns, required } from "./columns.js";
import { trafficColumns, trafficOf } from "./traffic-columns.js";

/** A flow's row, with its hops. */
export interface FlowRow extends StoredFlow {
  readonly path: readonly string[];
}

export function flowRow(topologyId: number, { routing, traffic, sla, slaTarget, ...flow }: Flow): Partial<FlowRow> {
  return {
    topologyId,
    ...(flow satisfies HasColumns<typeof flow, FlowRow>),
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
  return {
    name: row.name,
    path: row.path,
    routing: row.routeFrom === null ? null : routingOf(row),
    traffic: trafficOf(row),
    sources: row.sources,
    packetBits: row.packetBits,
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
  };
}

function routingOf({ routeFrom, routeTo, avoidLinks, maxPaths }: FlowRow): Routing {
  return { from: required(routeFrom), to: required(routeTo), avoidLinks, maxPaths: required(maxPaths) };
}
