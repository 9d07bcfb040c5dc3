import type { Analysis, ViolationCurve } from "../../calculus/analysis.js";
import type { NetworkInput } from "../../network/inputs.js";
import type { SimulationOptions } from "../../simulation/simulation.js";
import type { Topology } from "../../store/records.js";
import { existingSlaTargets } from "../../store/sla-targets.js";
import { checkPolicy, type PolicyInput, slaTargetNamesOf } from "../checks.js";
import type { Runtime } from "../runtime.js";
import type { GivenNetwork, INPUT_TASKS, InputTask, SimulationResult } from "../worker/tasks.js";

/** A network given as input is not stored, but its flows may name stored SLA targets. */
export class Analyses {
  constructor(private readonly runtime: Runtime) {}

  async analyze(network: NetworkInput, flowNames?: string[] | null, policy?: PolicyInput | null): Promise<Analysis[]> {
    const given = await this.given(network, policy);
    return this.run("analyze", { ...given, flowNames: flowNames ?? undefined });
  }

  async curves(network: NetworkInput, flowName: string, policy?: PolicyInput | null): Promise<ViolationCurve[]> {
    return this.run("curves", { ...(await this.given(network, policy)), flowName });
  }

  async simulate(network: NetworkInput, flowName: string, options?: SimulationOptions): Promise<SimulationResult> {
    return this.run("simulate", { ...(await this.given(network)), flowName, options });
  }

  simulateStored(topology: Topology, flowName: string, options?: SimulationOptions): Promise<SimulationResult> {
    return this.runtime.read("long", topology, "simulate", { flowName, options });
  }

  private run<Task extends InputTask>(
    task: Task,
    input: Parameters<(typeof INPUT_TASKS)[Task]>[0],
  ): Promise<ReturnType<(typeof INPUT_TASKS)[Task]>> {
    return this.runtime.heavy(({ signal }) => this.runtime.longReadPool.runOnInput(task, input, signal));
  }

  private async given(network: NetworkInput, policy?: PolicyInput | null): Promise<GivenNetwork> {
    const slaTargets = await existingSlaTargets(this.runtime.database.db, slaTargetNamesOf(network.flows));
    return { network, policy: checkPolicy(policy), slaTargets };
  }
}
