import { Ctx, Query, Resolver, Root } from "type-graphql";
import type { Analysis, ViolationCurve } from "../../calculus/analysis.js";
import type { Flow } from "../../network/flow.js";
import type { NetworkInput } from "../../network/inputs.js";
import { Allow } from "../access/allow.js";
import { Costs, Given, Metered, Optional, Resolves, ResolvesNullable } from "../common/decorators.js";
import { NetworkInputType } from "../common/network.inputs.js";
import type { Context } from "../context.js";
import { FlowType } from "../flow/flow.types.js";
import { checkRequestFlows } from "../limits/check-request-flows.js";
import { COST, COST_OF_AN_ANALYSIS } from "../limits/costs.js";
import type { Within } from "../loaders.js";
import { PolicyInput } from "./analysis.inputs.js";
import { AnalysisType, ViolationCurveType } from "./analysis.types.js";

const POLICY = "Which bounds count. Every proven one if omitted.";

@Resolver(() => FlowType)
export class AnalysisResolver {
  @Allow("VIEWER", "ANY_TOKEN")
  @Costs(COST.wholeNetwork)
  @Metered({ allowance: ({ network }: { network: NetworkInput }) => COST_OF_AN_ANALYSIS * network.flows.length })
  @Query(() => [AnalysisType], { description: "Bounds the flows of a network that is given in the request." })
  analyze(
    @Ctx() { control, limits }: Context,
    @Given("network", () => NetworkInputType, "The network.") network: NetworkInput,
    @Optional("flows", () => [String], "The flows to bound. All with an SLA if omitted.") flows?: string[] | null,
    @Optional("policy", () => PolicyInput, POLICY) policy?: PolicyInput | null,
  ): Promise<Analysis[]> {
    checkRequestFlows(network, limits, flows);
    return control.analyses.analyze(network, flows, policy);
  }

  @Allow("VIEWER", "ANY_TOKEN")
  @Costs(COST.wholeNetwork)
  @Query(() => [ViolationCurveType], {
    name: "violationCurves",
    description: "Violation probability against delay, for one flow of a network that is given in the request.",
  })
  curvesInNetwork(
    @Ctx() { control, limits }: Context,
    @Given("network", () => NetworkInputType, "The network.") network: NetworkInput,
    @Given("flow", () => String, "The flow's name.") flow: string,
    @Optional("policy", () => PolicyInput, POLICY) policy?: PolicyInput | null,
  ): Promise<ViolationCurve[]> {
    checkRequestFlows(network, limits);
    return control.analyses.curves(network, flow, policy);
  }

  @ResolvesNullable(() => AnalysisType, "Its bounds among the flows that are admitted now. Null without an SLA.")
  analysis(
    @Root() { within, name }: Within<Flow>,
    @Ctx() { load }: Context,
    @Optional("exact", () => Boolean, "Runs every method afresh, where budgets with slack would otherwise be used.")
    exact?: boolean | null,
  ): Promise<Analysis | null> {
    return load.analysis(within, name, exact ?? false);
  }

  @Costs(COST.curves)
  @Resolves(() => [ViolationCurveType], "Its violation probability against delay, by each method that applies.")
  violationCurves(@Root() { within, name }: Within<Flow>, @Ctx() { control }: Context): Promise<ViolationCurve[]> {
    return control.margins.curves(within, name);
  }
}
