import { Args, Ctx, ID, Query, Resolver, Root } from "type-graphql";
import type { Analysis } from "../../calculus/analysis.js";
import type { DecisionRecord, DecisionVerification, LedgerEntry, Topology } from "../../control/index.js";
import { pathsOf } from "../../network/flow.js";
import { Allow, Needs, reaches } from "../access/allow.js";
import { AnalysisType } from "../analysis/analysis.types.js";
import { connect, type Connection } from "../common/connection.js";
import { Costs, Given, Resolves, ResolvesNullable } from "../common/decorators.js";
import type { Context } from "../context.js";
import { LedgerEntryType } from "../ledger/ledger.types.js";
import { COST } from "../limits/costs.js";
import { TopologyType } from "../topology/topology.types.js";
import { DecisionSearchArgs } from "./decision.args.js";
import { DecisionConnection, DecisionType } from "./decision.types.js";
import { DecisionVerificationType } from "./verification.types.js";

@Resolver(() => TopologyType)
export class TopologyDecisionsResolver {
  @Needs("AUDITOR")
  @Resolves(() => DecisionConnection, "Its decisions, the newest first. New ones do not shift the later pages.")
  decisions(
    @Root() topology: Topology,
    @Ctx() { control }: Context,
    @Args(() => DecisionSearchArgs) { first, after, ...filter }: DecisionSearchArgs,
  ): Promise<Connection<DecisionRecord>> {
    return connect({ first, after }, (page) => control.decisions.search(topology, filter, page));
  }
}

@Resolver(() => DecisionType)
export class DecisionResolver {
  @Allow("AUDITOR", "ANY_TOKEN")
  @Query(() => DecisionType, {
    nullable: true,
    description: "One decision. Null if this token's topologies have none.",
  })
  async decision(
    @Ctx() { load, principal }: Context,
    @Given("id", () => ID, "Its id.") id: string,
  ): Promise<DecisionRecord | null> {
    const decision = await load.decision(id);
    return decision && reaches(principal, decision.topology) ? decision : null;
  }

  @Resolves(() => TopologyType, "The topology, as it stands now.")
  topology(@Root() decision: DecisionRecord, @Ctx() { load }: Context): Promise<Topology> {
    return load.knownTopology(decision.topology);
  }

  @Resolves(() => [[String]], "Every path of a flow that named several, and otherwise `path`. Empty without a route.")
  paths(@Root() { request, path }: DecisionRecord): (readonly string[])[] {
    if (request.otherPaths) return pathsOf(request);
    return path.length > 0 ? [path] : [];
  }

  @Resolves(
    () => [AnalysisType],
    "The admitted flows that would have lost their SLA, as they would have stood, worst first.",
  )
  conflicts(@Root() decision: DecisionRecord): Analysis[] {
    return decision.conflicts.map(({ after, delayBeforeSeconds }) => ({ ...after, delayBeforeSeconds }));
  }

  @Needs("AUDITOR")
  @ResolvesNullable(() => LedgerEntryType, "Its entry in the ledger. Null in a dry run.")
  async entry(@Root() { topology, sequence }: DecisionRecord, @Ctx() { load }: Context): Promise<LedgerEntry | null> {
    return sequence === null ? null : load.entry(await load.knownTopology(topology), sequence);
  }

  @Needs("AUDITOR")
  @Costs(COST.wholeNetwork)
  @ResolvesNullable(
    () => DecisionVerificationType,
    "Rebuilds that moment's state and decides again. Null in a dry run.",
  )
  verification(@Root() decision: DecisionRecord, @Ctx() { control }: Context): Promise<DecisionVerification> | null {
    return decision.id === null ? null : control.decisions.verify(decision);
  }
}
