import { Float, ID, Int, ObjectType } from "type-graphql";
import type { LinkLoad } from "../../admission/change.js";
import type { CounterOffer, Reason, Verdict } from "../../admission/decision.js";
import type { Analysis } from "../../calculus/analysis.js";
import type { EntryKind } from "../../control/index.js";
import type { FlowRequest } from "../../network/flow.js";
import { AnalysisType } from "../analysis/analysis.types.js";
import { connectionType } from "../common/connection.js";
import { NonNull, Nullable } from "../common/decorators.js";
import { ReasonEnum, VerdictEnum } from "../common/enums.js";
import { DateTime, Json } from "../common/scalars.js";
import { nullable, valueType } from "../common/value-type.js";
import { FlowRequestType } from "../flow/flow.types.js";
import { EntryKindEnum } from "../ledger/entry-kind.js";
import { LinkLoadType } from "../link/link.types.js";

@ObjectType("PathTried", { description: "A path on which a flow was judged." })
export class PathTriedType {
  @NonNull(() => [String], "The names of its links.")
  path!: string[];

  @NonNull(() => ReasonEnum, "What decided on this path.")
  reason!: Reason;

  @NonNull(() => String, "The same in words, with figures.")
  explanation!: string;
}

const CounterOfferType = valueType<CounterOffer>(
  "CounterOffer",
  "What would be admitted in place of a rejected request. Each field is a separate offer, and is null if none fits.",
  {
    sources: nullable(Int, "The most sources that fit, with all else as requested."),
    traffic: nullable(Json, "The requested traffic at the highest rate that fits, as a `TrafficInput`."),
    rateBps: nullable(Float, "The mean rate of one source of `traffic`."),
    maxDelaySeconds: nullable(Float, "The least `maxDelay` that could be promised, with all else as requested."),
    maxJitterSeconds: nullable(Float, "The least `maxJitter` that could be promised, if the SLA limits jitter."),
  },
);

@ObjectType("Decision", { description: "The answer to a request for a flow, with its reasoning." })
export class DecisionType {
  @Nullable(() => ID, "For `Query.decision`. A dry run has none.")
  id!: string | null;

  @NonNull(() => EntryKindEnum, "The kind of request that it answers.")
  kind!: EntryKind;

  @NonNull(() => String, "The requested flow's name.")
  flowName!: string;

  @NonNull(() => FlowRequestType, "The requested flow.")
  request!: FlowRequest;

  @NonNull(() => VerdictEnum, "Whether the flow was admitted.")
  verdict!: Verdict;

  @NonNull(() => ReasonEnum, "What decided.")
  reason!: Reason;

  @NonNull(() => String, "The reasoning in plain words, with the figures that mattered.")
  explanation!: string;

  @NonNull(
    () => [String],
    "What the request probably did not mean, and what the promise leaves out. Recorded with the decision.",
  )
  warnings!: string[];

  @NonNull(
    () => [String],
    "The links of the path that was admitted, or that the explanation speaks of. Empty without a route.",
  )
  path!: string[];

  @Nullable(() => AnalysisType, "The requested flow's bounds at the time. Null without an SLA or a route.")
  analysis!: Analysis | null;

  @NonNull(() => Boolean, "True if more flows may be in conflict than `conflicts` lists.")
  conflictsTruncated!: boolean;

  @Nullable(
    () => LinkLoadType,
    "The link that weighed most, with the load that it has, or would have had, with this flow.",
  )
  bottleneck!: LinkLoad | null;

  @NonNull(() => [PathTriedType], "The routes that were judged, in order.")
  pathsTried!: PathTriedType[];

  @Nullable(() => CounterOfferType, "Set on a rejection, if the request asked for one.")
  counterOffer!: CounterOffer | null;

  @NonNull(() => String, "The version of the mathematics that decided.")
  engineVersion!: string;

  @NonNull(() => String, "The name of the token that asked.")
  actor!: string;

  @NonNull(() => DateTime, "When it was decided.")
  decidedAt!: Date;

  @Nullable(() => Int, "Its entry's place in the ledger. Null in a dry run.")
  sequence!: number | null;

  @Nullable(() => Int, "The topology's revision after it. Null in a dry run.")
  revision!: number | null;
}

export const DecisionConnection = connectionType("Decision", DecisionType, "decisions");
