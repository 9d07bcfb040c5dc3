import { InputType, Int } from "type-graphql";
import type { SlaInput } from "../../network/inputs.js";
import { NonNull, Nullable } from "../common/decorators.js";
import { SlaInputType } from "../common/network.inputs.js";

@InputType({ description: "A new stored SLA." })
export class SlaTargetCreateInput {
  @NonNull(() => String, "Unique among all SLA targets, retired ones too.")
  name!: string;

  @NonNull(() => SlaInputType, "What it promises.")
  sla!: SlaInput;
}

@InputType({ description: "A request to take an SLA target out of use." })
export class SlaTargetRetireInput {
  @NonNull(() => String, "The target's name.")
  name!: string;

  @Nullable(() => Boolean, "Gives the outcome without changing or recording anything.")
  dryRun?: boolean | null;

  @Nullable(() => Int, "Makes it a user error, CONFLICT, if the target is at any other revision.")
  expectedRevision?: number | null;
}

@InputType({ description: "A request to change an SLA target, and so the SLA of each flow that has it." })
export class SlaTargetUpdateInput extends SlaTargetRetireInput {
  @NonNull(() => SlaInputType, "What it should promise.")
  sla!: SlaInput;
}
