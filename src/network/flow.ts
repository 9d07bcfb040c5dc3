import { DATA_SIZE, inputObject, INTEGER, listOf, optional, required, TEXT, withoutNulls } from "./declaration.js";
import type { FlowInput } from "./inputs.js";
import { exactDataSize } from "./quantities/format.js";
import { type Sla, SLA_INPUT, toSlaInput } from "./sla.js";
import { toTrafficInput, type Traffic, TRAFFIC_INPUT, TRAFFIC_MODELS } from "./traffic.js";

export interface Flow {
  readonly name: string;
  /** Link names in order: at least one, and none twice. */
  readonly path: readonly string[];
  /** Further paths, along each of which a copy goes. Absent, and never empty, where there is one. Never with `routing`. */
  readonly otherPaths?: readonly (readonly string[])[];
  /** Set where the flow asked for a route, and so may be moved to another. */
  readonly routing: Routing | null;
  readonly traffic: Traffic;
  readonly sources: number;
  /** Its largest packet. Zero for a fluid. */
  readonly packetBits: number;
  /** Only as declared. `smallestPacketBitsOf` knows the default. */
  readonly minPacketBits?: number;
  readonly trafficClass: number;
  readonly correlationGroup: string | null;
  /** Null for background traffic. */
  readonly sla: Sla | null;
  /** The stored target that `sla` came from. */
  readonly slaTarget: string | null;
}

export interface Routing {
  readonly from: string;
  readonly to: string;
  readonly avoidLinks: readonly string[];
  /** How many of the shortest paths to try. */
  readonly maxPaths: number;
}

/** A flow as requested: it has a path, or else `routing` and no path yet. */
export interface FlowRequest extends Omit<Flow, "path"> {
  readonly path: readonly string[] | null;
}

/** The least payload of an Ethernet frame. */
export const LEAST_FRAME_BITS = 46 * 8;

export function pathsOf({ path, otherPaths }: Pick<FlowRequest, "path" | "otherPaths">): (readonly string[])[] {
  return path ? [path, ...(otherPaths ?? [])] : [];
}

/** Each link that some copy of the flow crosses, once. */
export function linkNamesOf(flow: Pick<FlowRequest, "path" | "otherPaths">): readonly string[] {
  return flow.otherPaths ? [...new Set(pathsOf(flow).flat())] : (flow.path ?? []);
}

export function smallestPacketBitsOf(flow: Pick<Flow, "traffic" | "packetBits" | "minPacketBits">): number {
  const { traffic, packetBits, minPacketBits } = flow;
  return (
    minPacketBits ??
    (TRAFFIC_MODELS[traffic.kind].hasAnyPacketSize ? Math.min(LEAST_FRAME_BITS, packetBits) : packetBits)
  );
}

export const FLOW_INPUT = inputObject("FlowInput", "Traffic, where it goes, and what it needs.", {
  name: required(TEXT, "Unique among the network's flows."),
  path: optional(
    listOf(TEXT),
    "The names of its links, or else of its nodes, in order. Without it, a route is found between `from` and `to`.",
  ),
  paths: optional(
    listOf(listOf(TEXT)),
    "In place of `path`: a copy goes along each. A start that they share carries one copy.",
  ),
  from: optional(TEXT, "The node where it enters."),
  to: optional(TEXT, "The node where it leaves."),
  avoidLinks: optional(listOf(TEXT), "Links that a route which is found must not use."),
  maxPaths: optional(INTEGER, "How many of the shortest routes to try, shortest first."),
  traffic: required(TRAFFIC_INPUT, "The model of each source."),
  sources: optional(INTEGER, "The number of like sources in the flow. 1 if omitted."),
  packetSize: optional(DATA_SIZE, "The size of its largest packet: 1500B if omitted. `0b` makes it a fluid."),
  minPacketSize: optional(
    DATA_SIZE,
    "Its smallest packet. For a token bucket or `ebb` 46B if omitted, or `packetSize` if that is less. Else `packetSize`.",
  ),
  trafficClass: optional(INTEGER, "Its class, at ports that have a queue for each. 0 if omitted."),
  correlationGroup: optional(
    TEXT,
    "All sources of the flows that name one group may depend on each other in any way. Other sources count as independent.",
  ),
  sla: optional(SLA_INPUT, "What it needs. With neither this nor `slaTarget`, it is background load."),
  slaTarget: optional(TEXT, "The name of a stored SLA, in place of `sla`."),
});

/** Checking this input gives the flow back, to the last bit. An SLA that came from a stored target is only named. */
export function toFlowInput(flow: FlowRequest): FlowInput {
  const { routing } = flow;
  return withoutNulls<FlowInput>({
    name: flow.name,
    path: flow.path && !flow.otherPaths ? [...flow.path] : null,
    paths: flow.otherPaths ? pathsOf(flow).map((path) => [...path]) : null,
    from: routing && routing.from,
    to: routing && routing.to,
    maxPaths: routing && routing.maxPaths,
    avoidLinks: routing && routing.avoidLinks.length > 0 ? [...routing.avoidLinks] : null,
    traffic: toTrafficInput(flow.traffic),
    sources: flow.sources === 1 ? null : flow.sources,
    packetSize: exactDataSize(flow.packetBits),
    minPacketSize: flow.minPacketBits ? exactDataSize(flow.minPacketBits) : null,
    trafficClass: flow.trafficClass === 0 ? null : flow.trafficClass,
    correlationGroup: flow.correlationGroup,
    sla: flow.sla && flow.slaTarget === null ? toSlaInput(flow.sla) : null,
    slaTarget: flow.slaTarget,
  });
}
