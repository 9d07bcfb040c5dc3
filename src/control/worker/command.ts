import type { NetworkEdit } from "../../admission/edits.js";
import type { LinkReport } from "../../admission/link-failures.js";
import type { FlowRequest } from "../../network/flow.js";
import { invalid } from "../../network/input-error.js";
import type { Sla } from "../../network/sla.js";
import type { Node } from "../../store/records.js";

export interface TopologyEdit extends NetworkEdit {
  readonly addNodes: readonly Node[];
  readonly changeNodes: readonly Node[];
  readonly removeNodes: readonly string[];
}

/** A request whose input has been checked. Its kind is that of the ledger entry that it leads to. */
export type Action =
  | { readonly kind: "FLOW_ADMIT" | "FLOW_UPDATE"; readonly flow: FlowRequest; readonly counterOffer: boolean }
  | { readonly kind: "FLOW_GROUP_ADMIT"; readonly flows: readonly FlowRequest[] }
  | { readonly kind: "FLOW_RELEASE"; readonly flowName: string }
  | { readonly kind: "TOPOLOGY_UPDATE"; readonly edit: TopologyEdit }
  | { readonly kind: "TOPOLOGY_RETIRE"; readonly releaseFlows: boolean }
  | { readonly kind: "LINK_REPORT"; readonly reports: readonly LinkReport[]; readonly outOfTime?: true }
  | { readonly kind: "SLA_TARGET_UPDATE"; readonly name: string; readonly sla: Sla };

export interface Command {
  readonly action: Action;
  readonly dryRun: boolean;
  readonly expectedRevision: number | null;
}

export function checkRevision(expected: number | null | undefined, revision: number): void {
  if (expected != null && expected !== revision) {
    throw invalid(["expectedRevision"], `is ${expected}, but the revision is now ${revision}`, "CONFLICT");
  }
}
