import { Float, InputType } from "type-graphql";
import type { MethodName } from "../../calculus/bound.js";
import { Nullable } from "../common/decorators.js";
import { MethodEnum } from "../common/enums.js";

@InputType({ description: "Which bounds may admit a flow, and how full a link may get." })
export class PolicyInput {
  @Nullable(() => [MethodEnum], "The methods to use. All of them if omitted.")
  methods?: MethodName[] | null;

  @Nullable(() => Boolean, "Lets figures without a proof admit flows. False if omitted.")
  allowEstimates?: boolean | null;

  @Nullable(
    () => Float,
    "Rejects any flow, with an SLA or without, that takes a link's mean load above this share. No limit if omitted.",
  )
  maxLoad?: number | null;
}
