// The library: the pure analysis, which starts nothing and touches no file, clock or network.
import { canCarry } from "./admission/carrying.js";
import type { Analysis } from "./calculus/analysis.js";
import { analyzeNetwork } from "./calculus/analyze.js";
import { DEFAULT_POLICY, type Policy } from "./calculus/policy.js";
import { checkNetwork } from "./network/checks/check-network.js";
import type { NetworkInput } from "./network/inputs.js";
import { simulate as simulateNetwork } from "./simulation/simulate.js";
import type { Simulation, SimulationOptions } from "./simulation/simulation.js";

export type { Analysis } from "./calculus/analysis.js";
export type { Bound, DelayCoefficients, HopDelay, MethodName, Parameter, RateLatency } from "./calculus/bound.js";
export { ENGINE_VERSION } from "./calculus/engine-version.js";
export type { Policy } from "./calculus/policy.js";
export { InputError } from "./network/input-error.js";
export type { FlowInput, LinkInput, NetworkInput, SlaInput, TrafficInput } from "./network/inputs.js";
export type { Sla } from "./network/sla.js";
export type { Simulation, SimulationOptions } from "./simulation/simulation.js";

export interface AnalyzeOptions extends Partial<Omit<Policy, "maxLoad">> {
  /** The flows to analyse. All that have an SLA if omitted. */
  readonly flows?: readonly string[];
}

/**
 * Bounds for a network, written as for the `analyze` query.
 * @throws InputError, which names the field and the cause.
 */
export function analyze(network: NetworkInput, options: AnalyzeOptions = {}): Analysis[] {
  const { flows, methods = DEFAULT_POLICY.methods, allowEstimates = DEFAULT_POLICY.allowEstimates } = options;
  return analyzeNetwork(checkNetwork(network, [], { canCarry }), flows, { methods, allowEstimates });
}

/**
 * The delays of one flow in a seeded simulation of the network.
 * @throws InputError, which names the field and the cause.
 */
export function simulate(network: NetworkInput, flow: string, options: SimulationOptions = {}): Simulation {
  return simulateNetwork(checkNetwork(network, [], { canCarry }), flow, options);
}
