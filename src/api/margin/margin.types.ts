import { Float, Int, ObjectType } from "type-graphql";
import type { LinkLoad } from "../../admission/change.js";
import { connectionType } from "../common/connection.js";
import { NonNull, Nullable } from "../common/decorators.js";
import { DateTime } from "../common/scalars.js";
import { LinkLoadType } from "../link/link.types.js";

@ObjectType("Margin", {
  description: "How far a flow is from losing its SLA. The figures are null if it has no bound.",
})
export class MarginType {
  @NonNull(() => String, "The flow's name.")
  flowName!: string;

  @NonNull(() => Boolean, "Whether the bounds show that it meets its SLA.")
  meetsSla!: boolean;

  @Nullable(() => Float, "Its delay bound.")
  delaySeconds!: number | null;

  @Nullable(
    () => Float,
    "How far that is below the SLA's limit. Negative if it is above. If only the jitter or the mean is over its limit, by how much that is, except in a sample.",
  )
  marginSeconds!: number | null;

  @Nullable(() => Float, "The margin as a share of that limit.")
  marginShare!: number | null;

  @NonNull(() => Boolean, "False if the true margin may be wider. `Flow.analysis(exact: true)` gives that.")
  exact!: boolean;
}

@ObjectType("FlowMargin", { description: "An admitted flow's margin." })
export class FlowMarginType extends MarginType {}

export const FlowMarginConnection = connectionType("FlowMargin", FlowMarginType, "margins");

@ObjectType("MarginSample", { description: "A flow's margin at a moment when it had moved." })
export class MarginSampleType extends MarginType {
  @NonNull(() => Float, "The SLA's limit at the time.")
  maxDelaySeconds!: number;

  @NonNull(() => Int, "The topology's revision at the time.")
  revision!: number;

  @NonNull(() => DateTime, "The time.")
  sampledAt!: Date;
}

@ObjectType("TopologySummary", { description: "A topology at a glance." })
export class TopologySummaryType {
  @NonNull(() => Int, "How many nodes it has.")
  nodeCount!: number;

  @NonNull(() => Int, "How many links it has.")
  linkCount!: number;

  @NonNull(() => Int, "How many of those are down.")
  downLinkCount!: number;

  @NonNull(() => Int, "How many flows it has.")
  flowCount!: number;

  @NonNull(() => Int, "How many of those have an SLA.")
  slaFlowCount!: number;

  @NonNull(() => Int, "How many of those no longer meet it.")
  violatedFlowCount!: number;

  @Nullable(() => MarginType, "The margin that is the least share of its SLA.")
  tightestMargin!: MarginType | null;

  @Nullable(() => LinkLoadType, "The link with the highest load, not counting best effort.")
  busiestLink!: LinkLoad | null;
}
