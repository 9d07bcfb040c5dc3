import { checkPath } from "../network/checks/check-path.js";
import type { FlowRequest } from "../network/flow.js";
import { type FieldPath, InputError } from "../network/input-error.js";
import type { Admission, AdmissionOptions, Decision, GroupAdmission } from "./decision.js";
import { Draft } from "./draft.js";
import { decisionOf, type JudgedPath, plainRejection } from "./explain/decision.js";
import { noRouteSentences } from "./explain/no-route.js";
import { quote } from "./explain/phrases.js";
import type { NetworkState } from "./network-state.js";
import { withCounterOffer } from "./offers/counter-offer.js";
import { placementsToJudge } from "./placements.js";

/** Admits a new flow on the first of its paths on which it fits. */
export function admit(state: NetworkState, request: FlowRequest, options: AdmissionOptions = {}): Admission {
  checkNewFlow(state, request, ["flow"]);
  return decide(state, request, options);
}

/** Puts the request in the place of the admitted flow of the same name, which stays as it was if that does not fit. */
export function modify(state: NetworkState, request: FlowRequest, options: AdmissionOptions = {}): Admission {
  if (!state.flows.has(request.name)) {
    throw new InputError(`There is no admitted flow named "${request.name}".`, ["flow", "name"], "NOT_FOUND");
  }
  checkPath(request, state.links, ["flow"]);
  const { decision, flow } = decide(state, request, options);
  if (flow) return { decision, flow };
  return { decision: { ...decision, explanation: `${decision.explanation} The flow keeps what it had.` }, flow };
}

function checkNewFlow(state: NetworkState, request: FlowRequest, field: FieldPath): void {
  if (state.flows.has(request.name)) {
    throw new InputError(`A flow named "${request.name}" is already admitted.`, [...field, "name"], "ALREADY_EXISTS");
  }
  checkPath(request, state.links, field);
}

function decide(state: NetworkState, request: FlowRequest, options: AdmissionOptions): Admission {
  const tried = judgePaths(state, request, options);
  const last = tried.at(-1);
  if (last?.judgement.fits) return { decision: decisionOf(tried, state.links), flow: last.flow };
  return reject(state, request, tried, options);
}

/** Judges the request on one path after another, up to the first that fits. */
function judgePaths(state: NetworkState, request: FlowRequest, { dryRun = false, brief = false }): JudgedPath[] {
  const tried: JudgedPath[] = [];
  for (const flow of placementsToJudge(state, request)) {
    const change = { setFlows: [flow] };
    const judgement = dryRun ? state.judge(change) : state.tryApply(change, brief);
    tried.push({ flow, judgement });
    if (judgement.fits) break;
  }
  return tried;
}

function reject(
  state: NetworkState,
  request: FlowRequest,
  tried: readonly JudgedPath[],
  options: AdmissionOptions,
): Admission {
  if (tried.length === 0) {
    return { decision: plainRejection(request, "NO_ROUTE", noRouteSentences(request, state.links)), flow: null };
  }
  const decision = decisionOf(tried, state.links);
  return { decision: options.counterOffer ? withCounterOffer(decision, state, request, tried) : decision, flow: null };
}

/** Admits all of the requests or none. Each is routed and judged in turn, with those before it in place. */
export function admitGroup(
  state: NetworkState,
  requests: readonly FlowRequest[],
  options: AdmissionOptions = {},
): GroupAdmission {
  checkGroup(state, requests);
  return Draft.run(state, (draft) => {
    draft.expect({ removeFlows: requests.map((request) => request.name) });
    const placed: JudgedPath[][] = [];
    for (const request of requests) {
      const tried = judgePaths(state, request, { brief: true });
      if (!tried.at(-1)?.judgement.fits) return rejectAll(requests, reject(state, request, tried, options).decision);
      placed.push(tried);
    }
    const decisions = placed.map((tried) => decisionOf(asFinallyPlaced(state, tried), state.links));
    const flows = placed.map((tried) => tried[tried.length - 1].flow);
    if (!options.dryRun) draft.keep();
    return { admitted: true, decisions, flows };
  });
}

function checkGroup(state: NetworkState, requests: readonly FlowRequest[]): void {
  if (requests.length === 0) throw new InputError("A group needs at least one flow.", ["flows"]);
  const names = new Set<string>();
  requests.forEach((request, index) => {
    const field = ["flows", String(index)];
    if (names.has(request.name)) {
      throw new InputError(`The group has two flows named "${request.name}".`, [...field, "name"]);
    }
    names.add(request.name);
    checkNewFlow(state, request, field);
  });
}

function rejectAll(requests: readonly FlowRequest[], failure: Decision): GroupAdmission {
  const text = `its group is admitted whole or not at all, and ${quote(failure.flowName)} does not fit.`;
  const decisions = requests.map((request) =>
    request.name === failure.flowName ? failure : plainRejection(request, "GROUP_REJECTED", text),
  );
  return { admitted: false, decisions, flows: [] };
}

/** Later members may have raised the bound with which a flow first fitted. */
function asFinallyPlaced(state: NetworkState, tried: readonly JudgedPath[]): JudgedPath[] {
  const { flow, judgement } = tried[tried.length - 1];
  const analysis = state.analysis(flow.name);
  if (!analysis) return [...tried];
  const worstReceiver = state.worstReceiver(analysis);
  return tried.with(-1, { flow, judgement: { ...judgement, requested: [analysis], worstReceiver } });
}
