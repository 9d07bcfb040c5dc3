import { checkPath } from "../network/checks/check-path.js";
import type { FlowRequest } from "../network/flow.js";
import { type FieldPath, InputError } from "../network/input-error.js";
import type { Admission, AdmissionOptions } from "./decision.js";
import { type Attempt, decisionOf, noRouteClause, plainRejection } from "./explain/decision.js";
import type { NetworkState } from "./network-state.js";
import { withCounterOffer } from "./offers/counter-offer.js";
import { downLinksOf, placementsOf } from "./placements.js";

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

export function checkNewFlow(state: NetworkState, request: FlowRequest, field: FieldPath): void {
  if (state.flows.has(request.name)) {
    throw new InputError(`A flow named "${request.name}" is already admitted.`, [...field, "name"], "ALREADY_EXISTS");
  }
  checkPath(request, state.links, field);
}

function decide(state: NetworkState, request: FlowRequest, options: AdmissionOptions): Admission {
  const attempts = attempt(state, request, options);
  const last = attempts.at(-1);
  if (last?.judgement.fits) return { decision: decisionOf(attempts), flow: last.flow };
  return reject(state, request, attempts, options);
}

/** Judges the request on one path after another, up to the first that fits. */
export function attempt(state: NetworkState, request: FlowRequest, { dryRun = false, brief = false }): Attempt[] {
  const attempts: Attempt[] = [];
  for (const flow of placementsOf(state, request)) {
    const change = { setFlows: [flow] };
    const judgement = dryRun ? state.judge(change) : state.tryApply(change, brief);
    attempts.push({ flow, judgement });
    if (judgement.fits) break;
  }
  return attempts;
}

export function reject(
  state: NetworkState,
  request: FlowRequest,
  attempts: readonly Attempt[],
  options: AdmissionOptions,
): Admission {
  if (attempts.length === 0) {
    const clause = noRouteClause(request, downLinksOf(state, request.path ?? []));
    return { decision: plainRejection(request, "NO_ROUTE", clause), flow: null };
  }
  const decision = decisionOf(attempts);
  return { decision: options.counterOffer ? withCounterOffer(decision, state, attempts) : decision, flow: null };
}
