import { Float, Int, ObjectType } from "type-graphql";
import type { ExponentialTail, Link, Scheduler, Service } from "../../network/link.js";
import { connectionType } from "../common/connection.js";
import { type FieldsOf, NonNull, Nullable, NullIfUnlimited } from "../common/decorators.js";
import { SchedulerEnum } from "../common/network.inputs.js";

@ObjectType("ExponentialTail", {
  description:
    "The chance that the excess ever passes x by time t is at most prefactor * exp(t / growthSeconds - x / scaleBits).",
})
export class ExponentialTailType implements FieldsOf<ExponentialTail> {
  @NonNull(() => Float, "The factor before the exponential.")
  prefactor!: number;

  @NonNull(() => Float, "The excess over which the chance falls by a factor of e.")
  scaleBits!: number;

  @NonNull(() => Float, "The time over which the chance grows by a factor of e.")
  growthSeconds!: number;
}

@ObjectType("Service", { description: "How a link's service varies. The fields of other kinds are null." })
class ServiceType implements FieldsOf<Service> {
  @NonNull(() => String, "`constant`, `poisson`, `slotted` or `ebl`.")
  kind!: string;

  @Nullable(() => Float, "For `poisson`: what is served at each instant.")
  quantumBits!: number | null;

  @Nullable(() => Float, "For `slotted`: the length of a slot.")
  slotSeconds!: number | null;

  @Nullable(() => Float, "For `slotted`: the probability that the link serves in a slot.")
  availability!: number | null;

  @Nullable(() => ExponentialTailType, "For `ebl`: how far service may fall behind.")
  tail!: ExponentialTailType | null;
}

@ObjectType("LinkStatus", { description: "The traffic on a link, and the queue that it makes." })
export class LinkStatusType {
  @NonNull(() => Float, "Mean traffic as a share of the mean service rate.")
  load!: number;

  @NonNull(() => Float, "The sum of its flows' mean rates.")
  meanTrafficBps!: number;

  @NonNull(() => Int, "How many flows cross it.")
  flowCount!: number;

  @Nullable(
    () => Float,
    "A bound on the slowest class's delay at a given instant, without propagation. Null if there is none.",
  )
  delaySeconds!: number | null;

  @Nullable(() => Float, "A bound on the queue at a given instant. Null if there is none.")
  backlogBits!: number | null;

  @NonNull(() => Float, "The most probability with which either bound is exceeded.")
  violationProbability!: number;
}

@ObjectType("LinkLoad", { description: "A link and how full it is." })
export class LinkLoadType {
  @NonNull(() => String, "The link's name.")
  link!: string;

  @NonNull(() => Float, "Mean traffic as a share of the mean service rate.")
  load!: number;
}

@ObjectType("Link", { description: "An output port and its wire." })
export class LinkType implements FieldsOf<Link> {
  @NonNull(() => String, "Unique within the topology.")
  name!: string;

  @Nullable(() => String, "The name of the node that sends.")
  from!: string | null;

  @Nullable(() => String, "The name of the node that receives.")
  to!: string | null;

  @NonNull(() => Float, "The rate at which it serves its queue.")
  rateBps!: number;

  @NullIfUnlimited("The top speed of its output.")
  lineRateBps!: number;

  @NonNull(() => Float, "The time on the wire.")
  propagationSeconds!: number;

  @NonNull(() => Float, "How long it may stall within one busy period.")
  latencySeconds!: number;

  @NonNull(() => SchedulerEnum, "The order in which it sends.")
  scheduler!: Scheduler;

  @NonNull(() => [Float], "Under WFQ, the weight of each traffic class. Otherwise empty.")
  weights!: number[];

  @NullIfUnlimited("The room for each traffic class.")
  bufferBits!: number;

  @NonNull(() => ServiceType, "How its service varies.")
  service!: ServiceType;

  @NonNull(() => Boolean, "Whether it has been reported down.")
  down!: boolean;
}

export const LinkConnection = connectionType("Link", LinkType, "links");
