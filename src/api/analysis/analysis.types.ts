import { Float } from "type-graphql";
import type { Analysis, ReceiverDelay, ViolationCurve } from "../../calculus/analysis.js";
import { MethodEnum } from "../common/enums.js";
import { nonNull, nullable, valueType } from "../common/value-type.js";
import { SlaType } from "../sla/sla.types.js";
import { BoundType, HopDelayType } from "./bound.types.js";

const ReceiverDelayType = valueType<ReceiverDelay>("ReceiverDelay", "The bound at the end of one of a flow's paths.", {
  path: nonNull([String], "The names of its links."),
  delaySeconds: nullable(
    Float,
    "The delay bound, with the SLA's probability for this path alone. Null if there is none.",
  ),
});

export const AnalysisType = valueType<Analysis & { delayBeforeSeconds?: number }>(
  "Analysis",
  "A flow's bounds, held against its SLA.",
  {
    flowName: nonNull(String, "The flow's name."),
    sla: nonNull(SlaType, "The SLA that it was held against."),
    meetsSla: nonNull(Boolean, "Whether the bounds show that it meets that SLA."),
    delaySeconds: nullable(
      Float,
      "The least delay bound that the policy accepts, which by default is a proven one. Null if there is none.",
    ),
    method: nullable(MethodEnum, "The method that gave `delaySeconds`."),
    isEstimate: nonNull(Boolean, "True if `delaySeconds` is not proven, which takes a policy that allows estimates."),
    marginSeconds: nullable(Float, "How far `delaySeconds` is below the SLA's limit. Negative if it is above."),
    meanDelaySeconds: nullable(Float, "The least bound on the mean delay that the policy accepts."),
    exact: nonNull(
      Boolean,
      "False if the bound holds but a lower one may exist, since it comes from budgets with slack or methods were skipped.",
    ),
    delayAtLeastSeconds: nullable(
      Float,
      "Only in a rejection on a large network: the lowest bound was not worked out, as it cannot be below this figure, which misses the SLA.",
    ),
    delayBeforeSeconds: nullable(
      Float,
      "Only in a decision's `conflicts`: the flow's bound without the requested flow.",
    ),
    receivers: nonNull([ReceiverDelayType], "One for each path. `delaySeconds` is the worst of them."),
    jitterSeconds: nullable(
      Float,
      "The delay bound less the least possible delay, at the receiver where that is most. Null without a bound, and in what 0.1.0 recorded.",
    ),
    hops: nonNull([HopDelayType], "Each link's part of `delaySeconds`, on the path that has it."),
    bounds: nonNull([BoundType], "The figures of each method."),
  },
);

const CurvePointType = valueType<ViolationCurve["points"][number]>("CurvePoint", "A point of a violation curve.", {
  delaySeconds: nonNull(Float, "An end-to-end delay."),
  violationProbability: nonNull(Float, "A bound on the chance of passing it."),
});

export const ViolationCurveType = valueType<ViolationCurve>(
  "ViolationCurve",
  "One method's violation probability as a function of delay.",
  {
    method: nonNull(MethodEnum, "The method."),
    proven: nonNull(Boolean, "True if a proof covers this network. Otherwise the curve is an estimate."),
    points: nonNull([CurvePointType], "The points, by rising delay."),
  },
);
