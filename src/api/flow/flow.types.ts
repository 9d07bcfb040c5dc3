import { Float, Int } from "type-graphql";
import type { Flow, FlowRequest, Routing } from "../../network/flow.js";
import { connectionType } from "../common/connection.js";
import { nonNull, nullable, valueType } from "../common/value-type.js";
import { SlaType } from "../sla/sla.types.js";
import { TrafficType } from "./traffic.types.js";

const RoutingType = valueType<Routing>("Routing", "How a flow asked to be routed.", {
  from: nonNull(String, "The node where it enters."),
  to: nonNull(String, "The node where it leaves."),
  avoidLinks: nonNull([String], "Links that it must not use."),
  maxPaths: nonNull(Int, "How many of the shortest routes are tried."),
});

const FLOW_FIELDS = {
  name: nonNull(String, "Unique within the topology."),
  routing: nullable(RoutingType, "Null if it named its own path, in which case it is never moved."),
  traffic: nonNull(TrafficType, "The model of each source."),
  sources: nonNull(Int, "The number of like sources in the flow."),
  packetBits: nonNull(Float, "The size of its largest packet. Zero for a fluid."),
  minPacketBits: nullable(Float, "The size of its smallest packet. Null if it declared none."),
  trafficClass: nonNull(Int, "Its class, at ports that have a queue for each."),
  correlationGroup: nullable(String, "The group within which its sources may depend on others."),
  sla: nullable(SlaType, "What it needs. Null for background load."),
};

/** Its paths and SLA target are objects, which its resolver gives. */
export const FlowType = valueType<Omit<Flow, "path" | "otherPaths" | "slaTarget">>(
  "Flow",
  "An admitted flow.",
  FLOW_FIELDS,
);

export const FlowRequestType = valueType<Omit<FlowRequest, "otherPaths">>(
  "FlowRequest",
  "A flow as it was requested, with its SLA as that stood at the time.",
  {
    ...FLOW_FIELDS,
    path: nullable([String], "The names of the links of its first path. Null if it asked for a route."),
    slaTarget: nullable(String, "The name of the stored SLA that it asked for."),
  },
);

export const FlowConnection = connectionType("Flow", FlowType, "flows");
