import { Float, InputType, Int, ObjectType } from "type-graphql";
import type { MethodName } from "../../calculus/bound.js";
import type { LinkInput, NodeInput } from "../../network/inputs.js";
import { PolicyInput } from "../analysis/analysis.inputs.js";
import { connectionType } from "../common/connection.js";
import { NonNull, Nullable } from "../common/decorators.js";
import { MethodEnum } from "../common/enums.js";
import { LinkInputType, NodeInputType } from "../common/network.inputs.js";
import { Payload } from "../common/payload.js";
import { DateTime } from "../common/scalars.js";

@ObjectType("Policy", { description: "Which bounds may admit a flow, and how full a link may get." })
class PolicyType {
  @NonNull(() => [MethodEnum], "The methods in use.")
  methods!: MethodName[];

  @NonNull(() => Boolean, "Whether figures without a proof may admit flows.")
  allowEstimates!: boolean;

  @Nullable(() => Float, "No flow may take a link's mean load above this share. Null if there is no limit.")
  maxLoad?: number;
}

@ObjectType("Topology", { description: "A stored network with its admitted flows." })
export class TopologyType {
  @NonNull(() => String, "Unique among all topologies, retired ones too.")
  name!: string;

  @NonNull(() => Int, "How many changes it has had, its creation included. A rejection is no change.")
  revision!: number;

  @NonNull(() => Int, "How many entries its ledger has.")
  sequence!: number;

  @NonNull(
    () => String,
    "The hash of the last of them. Keep it elsewhere to detect a ledger that is cut or rewritten later.",
  )
  headHash!: string;

  @NonNull(() => DateTime, "The time of that entry.")
  lastEntryAt!: Date;

  @NonNull(() => PolicyType, "Which bounds may admit a flow.")
  policy!: PolicyType;

  @NonNull(() => DateTime, "When it was stored.")
  createdAt!: Date;

  @Nullable(() => DateTime, "When it was taken out of use.")
  retiredAt!: Date | null;

  @NonNull(() => Boolean, "True below `asOf`, where every field shows that moment.")
  historic!: boolean;
}

export const TopologyConnection = connectionType("Topology", TopologyType, "topologies");

@InputType({ description: "A new topology." })
export class TopologyCreateInput {
  @NonNull(() => String, "Unique among all topologies, retired ones too.")
  name!: string;

  @NonNull(() => [LinkInputType], "Its links.")
  links!: LinkInput[];

  @Nullable(() => [NodeInputType], "Its nodes. One that a link names need be listed only to give its coordinates.")
  nodes?: NodeInput[] | null;

  @Nullable(() => PolicyInput, "Which bounds may admit a flow. Every proven one if omitted.")
  policy?: PolicyInput | null;
}

@ObjectType({ description: "The result of `topologyCreate`." })
export class TopologyCreatePayload extends Payload {
  @Nullable(() => TopologyType, "The new topology.")
  topology!: TopologyType | null;
}
