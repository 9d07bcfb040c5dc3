import type { SlaOfTarget } from "../../network/checks/check-flow.js";
import { type FieldPath, InputError, quote } from "../../network/input-error.js";
import type { FlowInput } from "../../network/inputs.js";
import type { SlaTarget } from "../../store/records.js";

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
