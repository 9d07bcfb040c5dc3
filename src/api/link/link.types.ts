import { Float, Int } from "type-graphql";
import type { LinkLoad } from "../../admission/change.js";
import type { ClassStatus, LinkStatus } from "../../admission/status.js";
import type { LinkClass } from "../../network/link-class.js";
import type { ExponentialTail, Link, Service } from "../../network/link.js";
import { connectionType } from "../common/connection.js";
import { RegulatorEnum, SchedulerEnum } from "../common/network.inputs.js";
import { nonNull, nullable, nullIfUnlimited, valueType } from "../common/value-type.js";

/** For bounds on queues, where no other is asked for. */
export const STATUS_PROBABILITY = 1e-6;

export const ExponentialTailType = valueType<ExponentialTail>(
  "ExponentialTail",
  "The chance that the excess ever passes x by time t is at most prefactor * exp(t / growthSeconds - x / scaleBits).",
  {
    prefactor: nonNull(Float, "The factor before the exponential."),
    scaleBits: nonNull(Float, "The excess over which the chance falls by a factor of e."),
    growthSeconds: nonNull(Float, "The time over which the chance grows by a factor of e."),
  },
);

const ServiceType = valueType<Service>("Service", "How a link's service varies. The fields of other kinds are null.", {
  kind: nonNull(String, "`constant`, `poisson`, `slotted` or `ebl`."),
  quantumBits: nullable(Float, "For `poisson`: what is served at each instant."),
  slotSeconds: nullable(Float, "For `slotted`: the length of a slot."),
  availability: nullable(Float, "For `slotted`: the probability that the link serves in a slot."),
  tail: nullable(ExponentialTailType, "For `ebl`: how far service may fall behind."),
});

export const LinkClassType = valueType<LinkClass>("LinkClass", "What a port does with one traffic class.", {
  trafficClass: nonNull(Int, "The number that flows give as their `trafficClass`."),
  name: nullable(String, "Its name for people."),
  priority: nonNull(Boolean, "Under WFQ or DRR: whether it is served strictly before the classes that share."),
  weight: nullable(Float, "For WFQ: its weight, in place of that in the link's `weights`."),
  quantumBits: nullable(Float, "For DRR: what it may send in each round, overhead included."),
  idleSlopeBps: nullable(Float, "For PRIORITY: the rate that a credit-based shaper holds it to."),
  bufferBits: nullable(Float, "Its room. Null if the link's `bufferBits` applies."),
  bestEffortBits: nullable(Float, "The largest packet of the undeclared traffic that may fill it. Null if none may."),
});

const ClassStatusType = valueType<ClassStatus>("ClassStatus", "The traffic in one of a port's queues.", {
  trafficClass: nonNull(Int, "The class's number."),
  name: nullable(String, "Its name, if the link gives it one."),
  load: nonNull(Float, "Declared mean traffic over the rate that the class is sure of. Above 1 if it is sure of none."),
  meanTrafficBps: nonNull(Float, "The sum of its flows' mean rates, with overhead."),
  flowCount: nonNull(Int, "How many flows it carries."),
  bestEffort: nonNull(
    Boolean,
    "True if undeclared traffic may fill it, or a class above it. It then has no bounds, which is no fault.",
  ),
  delaySeconds: nullable(Float, "A bound on its delay at a given instant, without propagation. Null if there is none."),
  backlogBits: nullable(Float, "A bound on its queue at a given instant. Null if there is none."),
});

export const LinkStatusType = valueType<Omit<LinkStatus, "link">>(
  "LinkStatus",
  "The traffic on a link, and the queue that it makes.",
  {
    load: nonNull(Float, "Mean traffic as a share of the mean service rate."),
    meanTrafficBps: nonNull(Float, "The sum of its flows' mean rates."),
    flowCount: nonNull(Int, "How many flows cross it."),
    delaySeconds: nullable(
      Float,
      "A bound on the delay of the slowest class that is not best effort, at a given instant and without propagation. Null if there is none.",
    ),
    backlogBits: nullable(Float, "A bound on the queue at a given instant. Null if there is none."),
    violationProbability: nonNull(Float, "The most probability with which either bound is exceeded."),
    classes: nonNull(
      [ClassStatusType],
      "Each class that the link lists or that carries flows, by number. A port with one queue has one.",
    ),
  },
);

export const LinkLoadType = valueType<LinkLoad>("LinkLoad", "A link and how full it is.", {
  link: nonNull(String, "The link's name."),
  load: nonNull(Float, "Mean traffic as a share of the mean service rate."),
});

/** Its resolver gives the fields that a plain link lacks. */
export const LinkType = valueType<Omit<Link, "classes" | "overheadBits">>("Link", "An output port and its wire.", {
  name: nonNull(String, "Unique within the topology."),
  from: nullable(String, "The name of the node that sends."),
  to: nullable(String, "The name of the node that receives."),
  rateBps: nonNull(Float, "The rate at which it serves its queue."),
  lineRateBps: nullIfUnlimited("The top speed of its output."),
  propagationSeconds: nonNull(Float, "The time on the wire."),
  latencySeconds: nonNull(Float, "How long it may stall within one busy period."),
  scheduler: nonNull(SchedulerEnum, "The order in which it sends."),
  weights: nonNull([Float], "Under WFQ, the weight of each traffic class that has none in `classes`. Otherwise empty."),
  bufferBits: nullIfUnlimited("The room for each traffic class."),
  service: nonNull(ServiceType, "How its service varies."),
  regulator: nullable(RegulatorEnum, "How it holds flows to their token buckets. Null if it does not."),
  down: nonNull(Boolean, "Whether it has been reported down."),
});

export const LinkConnection = connectionType("Link", LinkType, "links");
