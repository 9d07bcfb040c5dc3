import { createNetworkState } from "../../admission/network-state.js";
import type { Analysis, ViolationCurve } from "../../calculus/analysis.js";
import { analyzeNetwork } from "../../calculus/analyze.js";
import type { Policy } from "../../calculus/policy.js";
import { checkNetwork } from "../../network/checks/check-network.js";
import { type FieldPath, invalid, quote } from "../../network/input-error.js";
import type { NetworkInput } from "../../network/inputs.js";
import type { Network } from "../../network/network.js";
import { simulate } from "../../simulation/simulate.js";
import type { SimulationOptions } from "../../simulation/simulation.js";
import type { SlaTarget } from "../../store/records.js";
import type { SimulationResult } from "../facade/control.js";
import { slaOfTargetIn } from "../inputs/sla-of-target.js";

/** A network as its user wrote it. Even checking it, which finds routes, is too much for the request thread. */
export interface GivenNetwork {
  readonly network: NetworkInput;
  readonly slaTargets: readonly SlaTarget[];
  readonly policy: Policy;
}

/** What a thread can do with a network that is not stored. */
export const INPUT_TASKS = {
  analyze(given: GivenNetwork & { flowNames?: string[] }): Analysis[] {
    return analyzeNetwork(checked(given), given.flowNames, given.policy);
  },

  curves(given: GivenNetwork & { flowName: string }): ViolationCurve[] {
    const network = checked(given);
    checkHasFlow(network, given.flowName, ["flow"]);
    return createNetworkState(network, given.policy).curves(given.flowName);
  },

  simulate(given: GivenNetwork & { flowName: string; options?: SimulationOptions }): SimulationResult {
    const network = checked(given);
    const simulation = simulate(network, given.flowName, given.options);
    return { simulation, analysis: createNetworkState(network, given.policy).analysis(given.flowName, true) };
  },
};

export type InputTask = keyof typeof INPUT_TASKS;

function checked({ network, slaTargets }: GivenNetwork): Network {
  return checkNetwork(network, ["network"], { slaOfTarget: slaOfTargetIn(slaTargets, ["network", "flows"]) });
}

function checkHasFlow(network: Network, flowName: string, field: FieldPath): void {
  if (!network.flows.some(({ name }) => name === flowName)) {
    throw invalid(field, `names ${quote(flowName)}, but the network has no such flow`, "NOT_FOUND");
  }
}
