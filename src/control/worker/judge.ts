import { admit, admitGroup, modify } from "../../admission/admit.js";
import type { Decision } from "../../admission/decision.js";
import type { NetworkState } from "../../admission/network-state.js";
import { withPathsAsLinks } from "../../network/checks/node-paths.js";
import { type Flow, type FlowRequest, linkNamesOf } from "../../network/flow.js";
import { InputError, invalid, quote } from "../../network/input-error.js";
import { linksOfDecision, type Outcome } from "../../store/ledger/entry.js";
import { checkRevision } from "../checks.js";
import {
  recordLinkReports,
  recordLinksAlone,
  retireTopology,
  updateSlaTarget,
  updateTopology,
} from "./network-actions.js";
import { type Action, type Command, type Refusal, refusalOf } from "./protocol.js";
import type { TopologyCopy } from "./topology-copy.js";

/** After this long, what has been judged is committed rather than kept waiting for the rest of its batch. */
const BATCH_MS = 50;

/** Judges commands in order, each against the effects of those before. It may stop early, but never before the first. */
export function judge(
  copy: TopologyCopy,
  input: { revision: number; commands: readonly Command[] },
): (Outcome | Refusal)[] {
  const end = performance.now() + BATCH_MS;
  const results: (Outcome | Refusal)[] = [];
  let { revision } = input;
  for (const command of input.commands) {
    try {
      if (copy.committed.retired) throw invalid(["topology"], "is retired, and takes no more changes", "CONFLICT");
      checkRevision(command.expectedRevision, revision);
      const outcome = perform(copy, command.action, command.dryRun);
      if (outcome.effect && !command.dryRun) {
        copy.stage(outcome.effect);
        copy.watch.hasten(outcome.flowNames);
        revision++;
      }
      results.push(outcome);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      results.push(refusalOf(error));
    }
    if (performance.now() > end) break;
  }
  return results;
}

export function perform({ state, committed }: TopologyCopy, action: Action, dryRun: boolean): Outcome {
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

export function admitFlow(
  state: NetworkState,
  action: Extract<Action, { counterOffer: boolean }>,
  dryRun: boolean,
): Outcome {
  const former = state.flows.get(action.flow.name);
  const decide = action.kind === "FLOW_ADMIT" ? admit : modify;
  const request = withPathsAsLinks(action.flow, state.links, ["flow"]);
  const { decision, flow } = decide(state, request, { dryRun, counterOffer: action.counterOffer });
  const outcome = outcomeOf([request], [decision], flow ? [flow] : [], decision.explanation);
  return { ...outcome, linkNames: [...new Set([...outcome.linkNames, ...(former ? linkNamesOf(former) : [])])] };
}

function admitFlowGroup(state: NetworkState, asked: readonly FlowRequest[], dryRun: boolean): Outcome {
  const requests = asked.map((flow, index) => withPathsAsLinks(flow, state.links, ["flows", String(index)]));
  const { admitted, decisions, flows } = admitGroup(state, requests, { dryRun });
  const cause = decisions.find(({ reason }) => reason !== "GROUP_REJECTED") ?? decisions[0];
  return outcomeOf(requests, decisions, flows, admitted ? "Admitted every flow of the group." : cause.explanation);
}

function releaseFlow(state: NetworkState, flowName: string, dryRun: boolean): Outcome {
  const linkNames = linkNamesOf(findFlow(state, flowName));
  const effect = { removeFlows: [flowName] };
  if (!dryRun) state.apply(effect);
  const explanation = `Released \`${flowName}\`.`;
  return { explanation, effect, decisions: [], consequences: null, flowNames: [flowName], linkNames };
}

export function findFlow(state: NetworkState, flowName: string): Flow {
  const flow = state.flows.get(flowName);
  if (!flow) throw invalid(["flow"], `names ${quote(flowName)}, but no such flow is admitted`, "NOT_FOUND");
  return flow;
}

function outcomeOf(
  requests: readonly FlowRequest[],
  decisions: readonly Decision[],
  admitted: readonly Flow[],
  explanation: string,
): Outcome {
  const judged = decisions.map((decision, index) => ({ id: null, request: requests[index], ...decision }));
  return {
    explanation,
    effect: admitted.length > 0 ? { setFlows: admitted } : null,
    decisions: judged,
    consequences: null,
    flowNames: requests.map(({ name }) => name),
    linkNames: [...new Set(judged.flatMap(linksOfDecision))],
  };
}
