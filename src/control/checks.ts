import { METHOD_NAMES } from "../calculus/bound.js";
import { DEFAULT_POLICY, type Policy } from "../calculus/policy.js";
import { checkFlow, type SlaOfTarget } from "../network/checks/check-flow.js";
import { checkName } from "../network/checks/check-name.js";
import { checkChoice } from "../network/checks/check-value.js";
import type { FlowRequest } from "../network/flow.js";
import { type FieldPath, InputError, invalid, quote } from "../network/input-error.js";
import type { FlowInput } from "../network/inputs.js";
import type { SlaTarget } from "../store/records.js";

export interface PolicyInput {
  /** All of them if omitted. */
  methods?: readonly string[] | null;
  allowEstimates?: boolean | null;
  maxLoad?: number | null;
}

export function checkPolicy(input: PolicyInput | null | undefined): Policy {
  const field = ["policy", "methods"];
  const chosen = (input?.methods ?? DEFAULT_POLICY.methods).map((name, index) =>
    checkChoice(name, [...field, `${index}`], METHOD_NAMES),
  );
  if (chosen.length === 0) throw invalid(field, "must name at least one method, or be omitted for all");
  const maxLoad = input?.maxLoad ?? null;
  if (maxLoad !== null && !(maxLoad > 0 && maxLoad <= 1)) {
    throw invalid(["policy", "maxLoad"], `must be above 0 and at most 1, such as 0.8 for 80%, not ${quote(maxLoad)}`);
  }
  return {
    methods: METHOD_NAMES.filter((name) => chosen.includes(name)),
    allowEstimates: input?.allowEstimates ?? DEFAULT_POLICY.allowEstimates,
    ...(maxLoad !== null && { maxLoad }),
  };
}

/** Checks the names and times in a filter, so that Postgres is never sent a value that it would refuse. */
export function checkFilter<Filter extends object>(filter: Filter): Filter {
  for (const [key, value] of Object.entries(filter)) {
    if (typeof value === "string") checkName(value, [key]);
    if (value instanceof Date && !(value.getUTCFullYear() >= 1000 && value.getUTCFullYear() <= 9999)) {
      throw invalid([key], "must be a time in the years 1000 to 9999");
    }
  }
  return filter;
}

export function slaTargetNamesOf(flows: readonly FlowInput[]): string[] {
  return [...new Set(flows.flatMap(({ slaTarget }) => slaTarget ?? []))];
}

export function slaOfTargetIn(slaTargets: readonly SlaTarget[], field: FieldPath): SlaOfTarget {
  return (name) => {
    const target = slaTargets.find((each) => each.name === name);
    if (target?.retiredAt)
      throw new InputError(`\`slaTarget\` names ${quote(name)}, which is retired.`, field, "CONFLICT");
    return target?.sla;
  };
}

export function checkNames(names: readonly string[], field: string): string[] {
  return names.map((name, index) => checkName(name, [field, `${index}`]));
}

export function checkFlowAgainst(slaTargets: readonly SlaTarget[], flow: FlowInput, field: FieldPath): FlowRequest {
  return checkFlow(flow, field, slaOfTargetIn(slaTargets, [...field, "slaTarget"]));
}

export function checkRevision(expected: number | null | undefined, revision: number): void {
  if (expected != null && expected !== revision) {
    throw invalid(["expectedRevision"], `is ${expected}, but the revision is now ${revision}`, "CONFLICT");
  }
}
