import type { Analysis, ViolationCurve } from "../../calculus/analysis.js";
import type { NetworkInput } from "../../network/inputs.js";
import type { SimulationOptions } from "../../simulation/simulation.js";
import type { Topology } from "../../store/records.js";
import { existingSlaTargets } from "../../store/sla-targets.js";
import { checkPolicy, type PolicyInput, slaTargetNamesOf } from "../checks.js";
import type { Runtime } from "../runtime.js";
import type { GivenNetwork, SimulationResult } from "../worker/tasks.js";

/** A network given as input is not stored, but its flows may name stored SLA targets. */
export class Analyses {
  constructor(private readonly runtime: Runtime) {}

  async analyze(network: NetworkInput, flowNames?: string[] | null, policy?: PolicyInput | null): Promise<Analysis[]> {
    const given = await this.given(network, policy);
    return this.runtime.longReadPool.runOnInput("analyze", { ...given, flowNames: flowNames ?? undefined });
  }

  async curves(network: NetworkInput, flowName: string, policy?: PolicyInput | null): Promise<ViolationCurve[]> {
    return this.runtime.longReadPool.runOnInput("curves", { ...(await this.given(network, policy)), flowName });
  }

  async simulate(network: NetworkInput, flowName: string, options?: SimulationOptions): Promise<SimulationResult> {
    return this.runtime.longReadPool.runOnInput("simulate", { ...(await this.given(network)), flowName, options });
  }

  simulateStored(topology: Topology, flowName: string, options?: SimulationOptions): Promise<SimulationResult> {
    return this.runtime.read("long", topology, "simulate", { flowName, options });
  }

  private async given(network: NetworkInput, policy?: PolicyInput | null): Promise<GivenNetwork> {
    const slaTargets = await existingSlaTargets(this.runtime.database.db, slaTargetNamesOf(network.flows));
    return { network, policy: checkPolicy(policy), slaTargets };
  }
}
