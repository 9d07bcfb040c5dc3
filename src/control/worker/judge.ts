import { InputError, invalid } from "../../network/input-error.js";
import type { Outcome } from "../../store/ledger/entry.js";
import { type Action, checkRevision, type Command } from "./command.js";
import type { Copy } from "./copy.js";
import { admitFlow, admitFlowGroup, releaseFlow } from "./flow-actions.js";
import {
  recordLinkReports,
  recordLinksAlone,
  retireTopology,
  updateSlaTarget,
  updateTopology,
} from "./network-actions.js";
import { type Refusal, refusalOf } from "./protocol.js";

/** After this long, what has been judged is committed rather than kept waiting for the rest of its batch. */
const BATCH_MS = 50;

export type Ruling = { readonly outcome: Outcome } | { readonly refusal: Refusal };

/** Judges commands in order, each against the effects of those before. It may stop early, but never before the first. */
export function judge(copy: Copy, input: { revision: number; commands: readonly Command[] }): Ruling[] {
  const end = performance.now() + BATCH_MS;
  const rulings: Ruling[] = [];
  let { revision } = input;
  for (const command of input.commands) {
    try {
      checkPreconditions(copy, command, revision);
      const outcome = perform(copy, command.action, command.dryRun);
      if (outcome.effect && !command.dryRun) {
        copy.stage(outcome.effect);
        copy.watch.hasten(outcome.flowNames);
        revision++;
      }
      rulings.push({ outcome });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      rulings.push({ refusal: refusalOf(error) });
    }
    if (performance.now() > end) break;
  }
  return rulings;
}

function checkPreconditions(copy: Copy, command: Command, revision: number): void {
  if (copy.committed.retired) throw invalid(["topology"], "is retired, and takes no more changes", "CONFLICT");
  checkRevision(command.expectedRevision, revision);
}

export function perform({ state, committed }: Copy, action: Action, dryRun: boolean): Outcome {
  switch (action.kind) {
    case "FLOW_ADMIT":
    case "FLOW_UPDATE":
      return admitFlow(state, action, dryRun);
    case "FLOW_GROUP_ADMIT":
      return admitFlowGroup(state, action.flows, dryRun);
    case "FLOW_RELEASE":
      return releaseFlow(state, action.flowName, dryRun);
    case "TOPOLOGY_UPDATE":
      return updateTopology(state, committed.nodes, action.edit, dryRun);
    case "TOPOLOGY_RETIRE":
      return retireTopology(state, action.releaseFlows, dryRun);
    case "LINK_REPORT":
      return (action.outOfTime ? recordLinksAlone : recordLinkReports)(state, action.reports, dryRun);
    case "SLA_TARGET_UPDATE":
      return updateSlaTarget(state, action, dryRun);
  }
}
