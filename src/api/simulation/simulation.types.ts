import { Float, Int } from "type-graphql";
import type { Analysis } from "../../calculus/analysis.js";
import type {
  BacklogQuantile,
  DelayDistribution,
  DelayQuantile,
  Estimate,
  Simulation,
  TailPoint,
} from "../../simulation/simulation.js";
import { AnalysisType } from "../analysis/analysis.types.js";
import { nonNull, nullable, valueType } from "../common/value-type.js";

const EstimateType = valueType<Estimate>("Estimate", "A measured figure, with its confidence interval.", {
  value: nullable(Float, "The figure. Null if the sample is too small to give one."),
  lower: nonNull(Float, "The interval's lower end."),
  upper: nullable(Float, "The interval's upper end. Null if the sample gives none."),
});

const DelayQuantileType = valueType<DelayQuantile>("DelayQuantile", "A measured quantile of delay.", {
  violationProbability: nonNull(Float, "The share of delays that are longer."),
  delaySeconds: nonNull(EstimateType, "The quantile."),
});

const BacklogQuantileType = valueType<BacklogQuantile>("BacklogQuantile", "A measured quantile of backlog.", {
  violationProbability: nonNull(Float, "The share of instants with more backlog."),
  backlogBits: nonNull(EstimateType, "The quantile."),
});

const TailPointType = valueType<TailPoint>("TailPoint", "A point of a measured tail.", {
  delaySeconds: nonNull(Float, "An end-to-end delay."),
  violationProbability: nonNull(EstimateType, "How often it was passed."),
});

const DelayDistributionType = valueType<DelayDistribution>(
  "DelayDistribution",
  "The delays that a simulation measured.",
  {
    quantiles: nonNull([DelayQuantileType], "The quantiles that were asked for."),
    tail: nonNull([TailPointType], "The tail, by rising delay."),
    violationProbability: nullable(EstimateType, "How often the SLA's limit was passed. Null without an SLA."),
    maxDelaySeconds: nullable(Float, "The longest delay that was seen."),
  },
);

export const SimulationType = valueType<Simulation & { analysis: Analysis | null }>(
  "Simulation",
  "What a packet-level simulation saw of one flow, beside its bounds.",
  {
    flowName: nonNull(String, "The flow's name."),
    path: nonNull([String], "The links of the path that was measured."),
    analysis: nullable(AnalysisType, "Its bounds. Null without an SLA."),
    seed: nonNull(Float, "The seed, with which the run can be repeated."),
    confidence: nonNull(Float, "The level of each two-sided interval."),
    replications: nonNull(Int, "The number of independent runs."),
    events: nonNull(Float, "The work done, over all runs."),
    simulatedSeconds: nonNull(Float, "The time measured, over all runs."),
    packets: nonNull(Float, "How many of the flow's packets were measured."),
    perPacket: nonNull(
      DelayDistributionType,
      "The delay of a packet. One that is lost counts as later than any delay.",
    ),
    perInstant: nonNull(
      DelayDistributionType,
      "The time from an instant until all that the flow had sent by then has arrived or been lost.",
    ),
    overHorizon: nullable(
      DelayDistributionType,
      "The worst delay within a horizon. Null unless the SLA is OVER_HORIZON and enough horizons fit in the run.",
    ),
    minDelaySeconds: nullable(Float, "The least delay of a packet that was seen. Null if none arrived."),
    meanDelaySeconds: nonNull(EstimateType, "The mean delay of the packets that arrived."),
    lossProbability: nonNull(EstimateType, "The share of packets that were lost."),
    backlog: nonNull([BacklogQuantileType], "Quantiles of the flow's queued data along its path."),
    meanBacklogBits: nonNull(EstimateType, "The mean of that backlog."),
    fluidPacketBits: nonNull(Float, "The size of the packets that stood in for fluids. Zero if there were none."),
    fluidErrorSeconds: nonNull(Float, "About how much delay those packets can add."),
    notes: nonNull([String], "What was assumed, and what the sample is too small to tell."),
  },
);
