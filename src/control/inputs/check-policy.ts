import { METHOD_NAMES } from "../../calculus/bound.js";
import { DEFAULT_POLICY, type Policy } from "../../calculus/policy.js";
import { checkChoice } from "../../network/checks/check-value.js";
import { invalid } from "../../network/input-error.js";
import type { PolicyInput } from "../facade/topologies.js";

export function checkPolicy(input: PolicyInput | null | undefined): Policy {
  const field = ["policy", "methods"];
  const chosen = (input?.methods ?? DEFAULT_POLICY.methods).map((name, index) =>
    checkChoice(name, [...field, `${index}`], METHOD_NAMES),
  );
  if (chosen.length === 0) throw invalid(field, "must name at least one method, or be omitted for all");
  return {
    methods: METHOD_NAMES.filter((name) => chosen.includes(name)),
    allowEstimates: input?.allowEstimates ?? DEFAULT_POLICY.allowEstimates,
  };
}
