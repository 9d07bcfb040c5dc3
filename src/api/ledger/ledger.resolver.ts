import { Args, Ctx, Int, Resolver, Root } from "type-graphql";
import type { ChainReport, DecisionRecord, LedgerEntry, Topology } from "../../control/index.js";
import { Needs } from "../access/allow.js";
import { connect, type Connection } from "../common/connection.js";
import { Costs, Given, Optional, Resolves, ResolvesNullable } from "../common/decorators.js";
import type { Context } from "../context.js";
import { DecisionType } from "../decision/decision.types.js";
import { COST } from "../limits/costs.js";
import { TopologyType } from "../topology/topology.types.js";
import { LedgerEntryConnection, LedgerEntryType, LedgerSearchArgs, LedgerVerificationType } from "./ledger.types.js";

@Resolver(() => TopologyType)
export class TopologyLedgerResolver {
  @Needs("AUDITOR")
  @Resolves(() => LedgerEntryConnection, "Its ledger, the newest entry first. New ones do not shift the later pages.")
  ledger(
    @Root() topology: Topology,
    @Ctx() { control }: Context,
    @Args(() => LedgerSearchArgs) { first, after, ...filter }: LedgerSearchArgs,
  ): Promise<Connection<LedgerEntry>> {
    return connect({ first, after }, (page) => control.ledger.search(topology, filter, page));
  }

  @Needs("AUDITOR")
  @ResolvesNullable(() => LedgerEntryType, "One entry of its ledger. Null if there is none.")
  ledgerEntry(
    @Root() topology: Topology,
    @Ctx() { load }: Context,
    @Given("sequence", () => Int, "The entry's place, from 1 on.") sequence: number,
  ): Promise<LedgerEntry | null> {
    return load.entry(topology, sequence);
  }

  @Needs("AUDITOR")
  @Costs(COST.wholeNetwork)
  @Resolves(
    () => LedgerVerificationType,
    "Checks its ledger and snapshots. For a long one, `GET /ledger/verification` has no deadline, and shows progress.",
  )
  ledgerVerification(
    @Root() topology: Topology,
    @Ctx() { control }: Context,
    @Optional("knownHash", () => String, "An earlier `headHash` that was kept elsewhere, which must be in the chain.")
    knownHash?: string | null,
    @Optional("afterHash", () => String, "The `headHash` of an earlier sound check. Only later entries are checked.")
    afterHash?: string | null,
  ): Promise<ChainReport> {
    return control.ledger.verify(topology, knownHash, afterHash);
  }
}

@Resolver(() => LedgerEntryType)
export class LedgerEntryResolver {
  @Resolves(() => [DecisionType], "The decisions that it records: one for a flow, several for a group, else none.")
  decisions(
    @Root() { decisions, topology, kind, actor, recordedAt, sequence, revision }: LedgerEntry,
  ): DecisionRecord[] {
    return decisions.map((each) => ({ ...each, topology, kind, actor, decidedAt: recordedAt, sequence, revision }));
  }
}
