import { admit, admitGroup, modify } from "../../admission/admit.js";
import type { Decision } from "../../admission/decision.js";
import type { NetworkState } from "../../admission/network-state.js";
import type { Flow, FlowRequest } from "../../network/flow.js";
import { invalid, quote } from "../../network/input-error.js";
import { linksOfDecision, type Outcome } from "../../store/ledger/entry.js";
import type { Action } from "./command.js";

export function admitFlow(
  state: NetworkState,
  action: Extract<Action, { counterOffer: boolean }>,
  dryRun: boolean,
): Outcome {
  const formerPath = state.flows.get(action.flow.name)?.path ?? [];
  const decide = action.kind === "FLOW_ADMIT" ? admit : modify;
  const { decision, flow } = decide(state, action.flow, { dryRun, counterOffer: action.counterOffer });
  const outcome = outcomeOf([action.flow], [decision], flow ? [flow] : [], decision.explanation);
  return { ...outcome, linkNames: [...new Set([...outcome.linkNames, ...formerPath])] };
}

export function admitFlowGroup(state: NetworkState, requests: readonly FlowRequest[], dryRun: boolean): Outcome {
  const { admitted, decisions, flows } = admitGroup(state, requests, { dryRun });
  const cause = decisions.find(({ reason }) => reason !== "GROUP_REJECTED") ?? decisions[0];
  return outcomeOf(requests, decisions, flows, admitted ? "Admitted every flow of the group." : cause.explanation);
}

export function releaseFlow(state: NetworkState, flowName: string, dryRun: boolean): Outcome {
  const { path } = findFlow(state, flowName);
  const effect = { removeFlows: [flowName] };
  if (!dryRun) state.apply(effect);
  const explanation = `Released \`${flowName}\`.`;
  return { explanation, effect, decisions: [], consequences: null, flowNames: [flowName], linkNames: path };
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
  return {
    explanation,
    effect: admitted.length > 0 ? { setFlows: admitted } : null,
    decisions: decisions.map((decision, index) => ({ id: null, request: requests[index], ...decision })),
    consequences: null,
    flowNames: requests.map(({ name }) => name),
    linkNames: [...new Set(decisions.flatMap(linksOfDecision))],
  };
}
