import { Float, Int, ObjectType } from "type-graphql";
import type { Flow, FlowRequest, Routing } from "../../network/flow.js";
import { connectionType } from "../common/connection.js";
import { type FieldsOf, NonNull, Nullable } from "../common/decorators.js";
import { SlaType } from "../sla/sla.types.js";
import { TrafficType } from "./traffic.types.js";

@ObjectType("Routing", { description: "How a flow asked to be routed." })
class RoutingType implements FieldsOf<Routing> {
  @NonNull(() => String, "The node where it enters.")
  from!: string;

  @NonNull(() => String, "The node where it leaves.")
  to!: string;

  @NonNull(() => [String], "Links that it must not use.")
  avoidLinks!: string[];

  @NonNull(() => Int, "How many of the shortest routes are tried.")
  maxPaths!: number;
}

@ObjectType()
class FlowDescription {
  @NonNull(() => String, "Unique within the topology.")
  name!: string;

  @Nullable(() => RoutingType, "Null if it named its own path, in which case it is never moved.")
  routing!: RoutingType | null;

  @NonNull(() => TrafficType, "The model of each source.")
  traffic!: TrafficType;

  @NonNull(() => Int, "The number of like sources in the flow.")
  sources!: number;

  @NonNull(() => Float, "The size of its largest packet. Zero for a fluid.")
  packetBits!: number;

  @NonNull(() => Int, "Its class at PRIORITY and WFQ ports.")
  trafficClass!: number;

  @Nullable(() => String, "The group within which its sources may depend on others.")
  correlationGroup!: string | null;

  @Nullable(() => SlaType, "What it needs. Null for background load.")
  sla!: SlaType | null;
}

/** Its path and SLA target are objects, which its resolver gives. */
@ObjectType("Flow", { description: "An admitted flow." })
export class FlowType extends FlowDescription implements FieldsOf<Omit<Flow, "path" | "slaTarget">> {}

@ObjectType("FlowRequest", { description: "A flow as it was requested, with its SLA as that stood at the time." })
export class FlowRequestType extends FlowDescription implements FieldsOf<FlowRequest> {
  @Nullable(() => [String], "The names of its links. Null if it asked for a route.")
  path!: string[] | null;

  @Nullable(() => String, "The name of the stored SLA that it asked for.")
  slaTarget!: string | null;
}

export const FlowConnection = connectionType("Flow", FlowType, "flows");
