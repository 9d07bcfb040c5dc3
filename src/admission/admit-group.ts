import type { FlowRequest } from "../network/flow.js";
import { InputError } from "../network/input-error.js";
import { attempt, checkNewFlow, reject } from "./admit.js";
import type { AdmissionOptions, Decision } from "./decision.js";
import { Draft } from "./draft.js";
import { type Attempt, decisionOf, plainRejection } from "./explain/decision.js";
import { quote } from "./explain/phrases.js";
import type { NetworkState } from "./network-state.js";
import type { GroupAdmission } from "./outcomes.js";

/** Admits all of the requests or none. Each is routed and judged in turn, with those before it in place. */
export function admitGroup(
  state: NetworkState,
  requests: readonly FlowRequest[],
  options: AdmissionOptions = {},
): GroupAdmission {
  checkGroup(state, requests);
  return Draft.run(state, (draft) => {
    draft.expect({ removeFlows: requests.map((request) => request.name) });
    const placed: Attempt[][] = [];
    for (const request of requests) {
      const attempts = attempt(state, request, { brief: true });
      if (!attempts.at(-1)?.judgement.fits)
        return rejectAll(requests, reject(state, request, attempts, options).decision);
      placed.push(attempts);
    }
    const decisions = placed.map((attempts) => decisionOf(asFinallyPlaced(state, attempts)));
    const flows = placed.map((attempts) => attempts[attempts.length - 1].flow);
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
  const clause = `its group is admitted whole or not at all, and ${quote(failure.flowName)} does not fit`;
  const decisions = requests.map((request) =>
    request.name === failure.flowName ? failure : plainRejection(request, "GROUP_REJECTED", clause),
  );
  return { admitted: false, decisions, flows: [] };
}

/** Later members may have raised the bound with which a flow first fitted. */
function asFinallyPlaced(state: NetworkState, attempts: readonly Attempt[]): Attempt[] {
  const { flow, judgement } = attempts[attempts.length - 1];
  const analysis = state.analysis(flow.name);
  return attempts.with(-1, { flow, judgement: { ...judgement, requested: analysis ? [analysis] : [] } });
}
