import { Args, Ctx, Int, Resolver, Root } from "type-graphql";
import type { SlaTarget, Topology } from "../../control/index.js";
import { type Flow, type FlowRequest, pathsOf, toFlowInput } from "../../network/flow.js";
import type { FlowInput } from "../../network/inputs.js";
import type { Link } from "../../network/link.js";
import { connect, type Connection, PageArgs } from "../common/connection.js";
import { Given, Metered, Optional, Resolves, ResolvesNullable } from "../common/decorators.js";
import { Json } from "../common/scalars.js";
import type { Context } from "../context.js";
import { ApiError } from "../errors/api-error.js";
import { LinkType } from "../link/link.types.js";
import type { Within } from "../loaders.js";
import { SlaTargetType } from "../sla/sla.types.js";
import { TopologyType } from "../topology/topology.types.js";
import { FlowConnection, FlowRequestType, FlowType } from "./flow.types.js";

@Resolver(() => TopologyType)
export class TopologyFlowsResolver {
  @ResolvesNullable(() => FlowType, "One of its admitted flows. Null if there is none.")
  flow(
    @Root() topology: Topology,
    @Ctx() { load }: Context,
    @Given("name", () => String, "The flow's name.") name: string,
  ): Promise<Flow | null> {
    return load.flow(topology, name);
  }

  @Resolves(() => FlowConnection, "Its admitted flows, by name.")
  flows(
    @Root() within: Topology,
    @Ctx() { control }: Context,
    @Args(() => PageArgs) args: PageArgs,
    @Optional("link", () => String, "Only those that cross the link of this name.") link?: string | null,
    @Optional("slaTarget", () => String, "Only those with the SLA target of this name.") slaTarget?: string | null,
  ): Promise<Connection<Flow>> {
    return connect(args, (page) => control.flows.page(within, page, { link, slaTarget }), { within });
  }
}

@Resolver(() => FlowType)
export class FlowResolver {
  @Metered({ length: (flow: Flow) => flow.path.length })
  @Resolves(() => [LinkType], "The links of its first path, in order.")
  path(@Root() { within, path }: Within<Flow>, @Ctx() context: Context): Promise<Link[]> {
    return linksOf(path, within, context);
  }

  @Metered({ length: (flow: Flow) => pathsOf(flow).flat().length })
  @Resolves(() => [[LinkType]], "Every path that it is reserved on. `path` is the first.")
  paths(@Root() flow: Within<Flow>, @Ctx() context: Context): Promise<Link[][]> {
    return Promise.all(pathsOf(flow).map((path) => linksOf(path, flow.within, context)));
  }

  @Resolves(() => Int, "How many `paths` it has.")
  pathCount(@Root() flow: Flow): number {
    return pathsOf(flow).length;
  }

  @ResolvesNullable(() => SlaTargetType, "The stored SLA that it asked for, as that stands now.")
  slaTarget(@Root() { slaTarget }: Flow, @Ctx() { load }: Context): Promise<SlaTarget | null> | null {
    return slaTarget === null ? null : load.slaTarget(slaTarget);
  }

  @Resolves(() => Json, "The flow as a `FlowInput`, with no digit lost.")
  asInput(@Root() flow: Flow): FlowInput {
    return toFlowInput(flow);
  }
}

@Resolver(() => FlowRequestType)
export class FlowRequestResolver {
  @Resolves(() => [[String]], "Every path that it named. `path` is the first. Empty if it asked for a route.")
  paths(@Root() request: FlowRequest): (readonly string[])[] {
    return pathsOf(request);
  }
}

async function linksOf(path: readonly string[], within: Topology, { load }: Context): Promise<Link[]> {
  const links = await Promise.all(path.map((name) => load.link(within, name)));
  if (links.every((link) => link !== null)) return links;
  throw new ApiError("UNAVAILABLE", "A link was removed while this flow was being read. Ask again.");
}
