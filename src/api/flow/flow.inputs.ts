import { InputType } from "type-graphql";
import type { FlowInput } from "../../network/inputs.js";
import { NonNull, Nullable } from "../common/decorators.js";
import { FlowInputType } from "../common/network.inputs.js";
import { WriteInput } from "../common/write.input.js";

@InputType({ description: "A request for a new flow." })
export class FlowAdmitInput extends WriteInput {
  @NonNull(() => FlowInputType, "The flow.")
  flow!: FlowInput;

  @Nullable(() => Boolean, "Asks that a rejection say what would fit, which takes longer.")
  counterOffer?: boolean | null;
}

@InputType({ description: "A request to replace an admitted flow." })
export class FlowUpdateInput extends WriteInput {
  @NonNull(() => FlowInputType, "All of the flow as it should be, under the name that it has.")
  flow!: FlowInput;

  @Nullable(() => Boolean, "Asks that a rejection say what would fit, which takes longer.")
  counterOffer?: boolean | null;
}

@InputType({ description: "A request for flows that are of use only together." })
export class FlowGroupAdmitInput extends WriteInput {
  @NonNull(() => [FlowInputType], "The flows.")
  flows!: FlowInput[];
}

@InputType({ description: "A request to end a flow." })
export class FlowReleaseInput extends WriteInput {
  @NonNull(() => String, "The flow's name.")
  flow!: string;
}
