import { Args, Ctx, Int, Resolver, Root } from "type-graphql";
import type { Margin } from "../../admission/status.js";
import type { MarginSample, Topology, TopologySummary } from "../../control/index.js";
import type { Flow } from "../../network/flow.js";
import { parseDuration } from "../../network/quantities/parse.js";
import { connect, type Connection } from "../common/connection.js";
import { Costs, Optional, Resolves, ResolvesNullable } from "../common/decorators.js";
import type { Context } from "../context.js";
import { FlowType } from "../flow/flow.types.js";
import { COST } from "../limits/costs.js";
import { DEFAULT_PAGE_SIZE } from "../limits/limits.js";
import type { Within } from "../loaders.js";
import { TopologyType } from "../topology/topology.types.js";
import { MarginArgs } from "./margin.args.js";
import { FlowMarginConnection, FlowMarginType, MarginSampleType, TopologySummaryType } from "./margin.types.js";

@Resolver(() => TopologyType)
export class TopologyMarginsResolver {
  @Resolves(() => FlowMarginConnection, "The margins of its flows, the tightest first. A flow with no bound leads.")
  margins(
    @Root() within: Topology,
    @Ctx() { control }: Context,
    @Args(() => MarginArgs) { first, after, below, ...filter }: MarginArgs,
  ): Promise<Connection<Margin>> {
    const belowSeconds = below == null ? null : parseDuration(below, ["below"]);
    return connect({ first, after }, (page) => control.margins.page(within, { ...filter, belowSeconds }, page), {
      within,
    });
  }

  @Costs(COST.page)
  @Resolves(() => TopologySummaryType, "Its size, its tightest margin and its busiest link.")
  summary(@Root() topology: Topology, @Ctx() { control }: Context): Promise<TopologySummary> {
    return control.margins.summary(topology);
  }
}

@Resolver(() => FlowMarginType)
export class FlowMarginResolver {
  @ResolvesNullable(() => FlowType, "The flow. Null if it was released a moment ago.")
  flow(@Root() { within, flowName }: Within<Margin>, @Ctx() { load }: Context): Promise<Flow | null> {
    return load.flow(within, flowName);
  }
}

@Resolver(() => FlowType)
export class MarginHistoryResolver {
  @Resolves(() => [MarginSampleType], "How its margin has moved, the oldest sample first.")
  marginHistory(
    @Root() { within, name }: Within<Flow>,
    @Ctx() { load }: Context,
    @Optional("last", () => Int, `How many of the newest samples to return: ${DEFAULT_PAGE_SIZE} if omitted.`)
    last?: number | null,
  ): Promise<MarginSample[]> {
    return load.marginHistory(within, name, last ?? DEFAULT_PAGE_SIZE);
  }
}
