import { InputType } from "type-graphql";
import type { MethodName } from "../../calculus/bound.js";
import { Nullable } from "../common/decorators.js";
import { MethodEnum } from "../common/enums.js";

@InputType({ description: "Which bounds may admit a flow." })
export class PolicyInput {
  @Nullable(() => [MethodEnum], "The methods to use. All of them if omitted.")
  methods?: MethodName[] | null;

  @Nullable(() => Boolean, "Lets figures without a proof admit flows. False if omitted.")
  allowEstimates?: boolean | null;
}
