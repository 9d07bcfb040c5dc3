import { Args, Ctx, Float, Resolver, Root } from "type-graphql";
import type { LinkStatus } from "../../admission/status.js";
import type { Node, Topology } from "../../control/index.js";
import { checkViolationProbability } from "../../network/checks/check-sla.js";
import type { Flow } from "../../network/flow.js";
import type { LinkInput } from "../../network/inputs.js";
import type { LinkClass } from "../../network/link-class.js";
import { type Link, toLinkInput } from "../../network/link.js";
import { connect, type Connection, PageArgs } from "../common/connection.js";
import { Given, Optional, Resolves, ResolvesNullable } from "../common/decorators.js";
import { Json } from "../common/scalars.js";
import type { Context } from "../context.js";
import { FlowConnection } from "../flow/flow.types.js";
import type { Within } from "../loaders.js";
import { NodeType } from "../node/node.types.js";
import { TopologyType } from "../topology/topology.types.js";
import { LinkClassType, LinkConnection, LinkStatusType, LinkType, STATUS_PROBABILITY } from "./link.types.js";

@Resolver(() => TopologyType)
export class TopologyLinksResolver {
  @ResolvesNullable(() => LinkType, "One of its links. Null if there is none.")
  link(
    @Root() topology: Topology,
    @Ctx() { load }: Context,
    @Given("name", () => String, "The link's name.") name: string,
  ): Promise<Link | null> {
    return load.link(topology, name);
  }

  @Resolves(() => LinkConnection, "Its links, by name.")
  links(
    @Root() within: Topology,
    @Ctx() { control }: Context,
    @Args(() => PageArgs) args: PageArgs,
  ): Promise<Connection<Link>> {
    return connect(args, (page) => control.links.page(within, page), { within });
  }
}

@Resolver(() => LinkType)
export class LinkResolver {
  @ResolvesNullable(() => NodeType, "The node that sends.")
  fromNode(@Root() { within, from }: Within<Link>, @Ctx() { load }: Context): Promise<Node | null> | null {
    return from === null ? null : load.node(within, from);
  }

  @ResolvesNullable(() => NodeType, "The node that receives.")
  toNode(@Root() { within, to }: Within<Link>, @Ctx() { load }: Context): Promise<Node | null> | null {
    return to === null ? null : load.node(within, to);
  }

  @Resolves(() => [LinkClassType], "The port's queues, as they were given.")
  classes(@Root() { classes = [] }: Link): readonly LinkClass[] {
    return classes;
  }

  @Resolves(() => Float, "What framing adds to every packet.")
  overheadBits(@Root() { overheadBits = 0 }: Link): number {
    return overheadBits;
  }

  @ResolvesNullable(() => LinkStatusType, "Its load, and bounds on its queue.")
  status(
    @Root() { within, name }: Within<Link>,
    @Ctx() { load }: Context,
    @Optional("violationProbability", () => Float, "The probability for the bounds. 1e-6 if omitted.")
    probability?: number | null,
  ): Promise<LinkStatus | null> {
    const checked = checkViolationProbability(probability ?? STATUS_PROBABILITY, ["violationProbability"]);
    return load.linkStatus(within, name, checked);
  }

  @Resolves(() => FlowConnection, "The flows that cross it, by name.")
  flows(
    @Root() { within, name }: Within<Link>,
    @Ctx() { load }: Context,
    @Args(() => PageArgs) args: PageArgs,
  ): Promise<Connection<Flow>> {
    return connect(args, (page) => load.flowsOnLink(within, name, page), { within });
  }

  @Resolves(() => Json, "The link as a `LinkInput`, with no digit lost.")
  asInput(@Root() link: Link): LinkInput {
    return toLinkInput(link);
  }
}
