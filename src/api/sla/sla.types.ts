import { Float, Int, ObjectType } from "type-graphql";
import type { Sla } from "../../network/sla.js";
import { connectionType } from "../common/connection.js";
import { NonNull, Nullable } from "../common/decorators.js";
import { GuaranteeEnum } from "../common/network.inputs.js";
import { DateTime } from "../common/scalars.js";
import { nonNull, nullable, valueType } from "../common/value-type.js";

export const SlaType = valueType<Sla>("Sla", "A limit on end-to-end delay, and how rarely it may be passed.", {
  maxDelaySeconds: nonNull(Float, "The limit, with propagation."),
  violationProbability: nonNull(Float, "The most probability of passing it. Zero for a worst-case guarantee."),
  guarantee: nonNull(GuaranteeEnum, "The event that this is the probability of."),
  horizonSeconds: nullable(Float, "The span of time that OVER_HORIZON covers."),
  maxMeanDelaySeconds: nullable(Float, "A further limit, on the mean delay."),
  maxJitterSeconds: nullable(Float, "A further limit, on how much slower a packet is than the fastest possible one."),
});

@ObjectType("SlaTarget", { description: "A stored SLA, which flows of any topology may ask for by name." })
export class SlaTargetType {
  @NonNull(() => String, "Unique among all SLA targets.")
  name!: string;

  @NonNull(() => Int, "1 at first, and one more after each change.")
  revision!: number;

  @NonNull(() => SlaType, "What it promises.")
  sla!: Sla;

  @NonNull(() => DateTime, "When it was stored.")
  createdAt!: Date;

  @Nullable(() => DateTime, "When it was taken out of use.")
  retiredAt!: Date | null;
}

export const SlaTargetConnection = connectionType("SlaTarget", SlaTargetType, "SLA targets");

@ObjectType("SlaTargetRevision", { description: "What an SLA target promised from one change to the next." })
class SlaTargetRevisionType {
  @NonNull(() => Int, "Its number, from 1.")
  revision!: number;

  @NonNull(() => SlaType, "What the target promised.")
  sla!: Sla;

  @NonNull(() => String, "The name of the token that made it.")
  revisedBy!: string;

  @NonNull(() => DateTime, "When it was made.")
  revisedAt!: Date;
}

export const SlaTargetRevisionConnection = connectionType("SlaTargetRevision", SlaTargetRevisionType, "revisions");
