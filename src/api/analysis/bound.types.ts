import { Float } from "type-graphql";
import type { Bound, DelayCoefficients, HopDelay, Parameter, RateLatency } from "../../calculus/bound.js";
import { MethodEnum } from "../common/enums.js";
import { nonNull, nullable, valueType } from "../common/value-type.js";

export const HopDelayType = valueType<HopDelay>("HopDelay", "One link's part of an end-to-end delay.", {
  link: nonNull(String, "The link's name."),
  delaySeconds: nonNull(Float, "Its part, with its propagation."),
});

const ParameterType = valueType<Parameter>(
  "Parameter",
  "A free parameter of a method, at the value that gave the bound.",
  {
    name: nonNull(String, "Its name, which carries its unit."),
    value: nonNull(Float, "Its value."),
  },
);

const BurstCoefficientType = valueType<DelayCoefficients["bursts"][number]>(
  "BurstCoefficient",
  "How a bound grows with one flow's burst.",
  {
    flow: nonNull(String, "The flow's name."),
    secondsPerBit: nonNull(Float, "The delay that each bit of its burst adds."),
  },
);

const LatencyCoefficientType = valueType<DelayCoefficients["latencies"][number]>(
  "LatencyCoefficient",
  "How a bound grows with one link's latency.",
  {
    link: nonNull(String, "The link's name."),
    secondsPerSecond: nonNull(Float, "The delay that each second of its latency adds."),
  },
);

const DelayCoefficientsType = valueType<DelayCoefficients>(
  "DelayCoefficients",
  "A worst-case delay as a linear function of bursts and latencies.",
  {
    bursts: nonNull([BurstCoefficientType], "The terms for flows."),
    latencies: nonNull([LatencyCoefficientType], "The terms for links."),
  },
);

const RateLatencyType = valueType<RateLatency>(
  "RateLatency",
  "A service curve that serves nothing for a while, and then at a fixed rate.",
  {
    rateBps: nonNull(Float, "The rate."),
    latencySeconds: nonNull(Float, "The wait before it."),
  },
);

export const BoundType = valueType<Bound>(
  "Bound",
  "One method's figures for one flow. A figure that it cannot bound is null.",
  {
    method: nonNull(MethodEnum, "The method."),
    proven: nonNull(Boolean, "True if a proof covers this network. Otherwise the figures are estimates."),
    delaySeconds: nullable(Float, "The end-to-end delay that is passed with no more than the SLA's probability."),
    backlogBits: nullable(
      Float,
      "The flow's queued data, along its whole path, that is passed with no more than that probability.",
    ),
    violationProbability: nullable(Float, "The chance that the delay passes the SLA's limit."),
    meanDelaySeconds: nullable(Float, "A bound on the mean delay."),
    meanBacklogBits: nullable(Float, "A bound on the mean backlog."),
    integratedMeanDelaySeconds: nullable(
      Float,
      "For JENSEN: the weaker bound on the mean delay that integrating the tail gives.",
    ),
    integratedMeanBacklogBits: nullable(
      Float,
      "For JENSEN: the weaker bound on the mean backlog that integrating the tail gives.",
    ),
    note: nullable(String, "What the method assumes here, or why it gives no bound."),
    overflowingLink: nullable(
      String,
      "The link whose buffer may overflow too often, where that is why there is no bound.",
    ),
    parameters: nonNull([ParameterType], "The free parameters that gave the bound."),
    hops: nonNull(
      [HopDelayType],
      "Each link's part of `delaySeconds`. Empty if the method bounds the path as a whole.",
    ),
    coefficients: nullable(
      DelayCoefficientsType,
      "For EXACT_TANDEM: what each burst and latency adds to the delay. Bits count with their overhead.",
    ),
    residualService: nullable(
      RateLatencyType,
      "The service that the path leaves to this flow, where the method finds one.",
    ),
  },
);
