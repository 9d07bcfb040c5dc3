import { Ctx, Query, Resolver, Root } from "type-graphql";
import type { Analysis } from "../../calculus/analysis.js";
import type { Flow } from "../../network/flow.js";
import type { NetworkInput } from "../../network/inputs.js";
import { parseDataSize } from "../../network/quantities/parse.js";
import type { Confidence, Simulation, SimulationOptions } from "../../simulation/simulation.js";
import { Allow } from "../access/allow.js";
import { Costs, Given, Optional, Resolves } from "../common/decorators.js";
import { NetworkInputType } from "../common/network.inputs.js";
import type { Context } from "../context.js";
import { FlowType } from "../flow/flow.types.js";
import { checkRequestFlows } from "../limits/check-request-flows.js";
import { COST } from "../limits/costs.js";
import type { Within } from "../loaders.js";
import { SimulationInput } from "./simulation.inputs.js";
import { SimulationType } from "./simulation.types.js";

type SimulationWithBounds = Simulation & { readonly analysis: Analysis | null };

@Resolver(() => FlowType)
export class SimulationResolver {
  @Allow("VIEWER", "ANY_TOKEN")
  @Costs(COST.search)
  @Query(() => SimulationType, { description: "Simulates a network that is given in the request, packet by packet." })
  async simulate(
    @Ctx() { control, limits }: Context,
    @Given("network", () => NetworkInputType, "The network.") network: NetworkInput,
    @Given("flow", () => String, "The name of the flow to measure.") flow: string,
    @Optional("options", () => SimulationInput, "How to run it.") options?: SimulationInput | null,
  ): Promise<SimulationWithBounds> {
    checkRequestFlows(network, limits);
    const { simulation, analysis } = await control.analyses.simulate(network, flow, toOptions(options));
    return { ...simulation, analysis };
  }

  @Costs(COST.search)
  @Resolves(() => SimulationType, "Simulates the topology packet by packet, and measures this flow.")
  async simulation(
    @Root() { within, name }: Within<Flow>,
    @Ctx() { control }: Context,
    @Optional("options", () => SimulationInput, "How to run it.") options?: SimulationInput | null,
  ): Promise<SimulationWithBounds> {
    const { simulation, analysis } = await control.analyses.simulateStored(within, name, toOptions(options));
    return { ...simulation, analysis };
  }
}

/** The simulator checks the values. */
function toOptions(input?: SimulationInput | null): SimulationOptions {
  const { fluidPacketSize, confidence, ...rest } = input ?? {};
  const fluidPacketBits =
    fluidPacketSize == null ? null : parseDataSize(fluidPacketSize, ["options", "fluidPacketSize"]);
  return { ...rest, confidence: confidence as Confidence | null, fluidPacketBits };
}
