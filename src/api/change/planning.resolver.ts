import { Ctx, Resolver, Root } from "type-graphql";
import type { Headroom } from "../../admission/headroom.js";
import type { LinkImpact } from "../../admission/link-failures.js";
import type { Topology } from "../../control/index.js";
import type { FlowInput } from "../../network/inputs.js";
import { Costs, Given, Optional, Resolves } from "../common/decorators.js";
import { FlowInputType } from "../common/network.inputs.js";
import type { Context } from "../context.js";
import { COST } from "../limits/costs.js";
import { TopologyType } from "../topology/topology.types.js";
import { HeadroomType, LinkFailureType } from "./planning.types.js";

@Resolver(() => TopologyType)
export class PlanningResolver {
  @Costs(COST.search)
  @Resolves(() => HeadroomType, "How many more flows of one kind would be admitted.")
  headroom(
    @Root() topology: Topology,
    @Ctx() { control }: Context,
    @Given("flow", () => FlowInputType, "One such flow, with a path or with `from` and `to`.") flow: FlowInput,
  ): Promise<Headroom> {
    return control.flows.headroom(topology, flow);
  }

  @Costs(COST.search)
  @Resolves(() => [LinkFailureType], "What would come of each link's failure, taken one at a time, the worst first.")
  whatIf(
    @Root() topology: Topology,
    @Ctx() { control }: Context,
    @Optional("links", () => [String], "The links to try. All that are up if omitted.") links?: string[] | null,
    @Optional("bothDirections", () => Boolean, "Fails the opposite link with each, as a cut cable does.")
    bothDirections?: boolean | null,
  ): Promise<LinkImpact[]> {
    return control.topologies.whatIf(topology, { links, bothDirections });
  }
}
