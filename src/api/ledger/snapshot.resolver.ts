import { Ctx, Mutation, Resolver, Root } from "type-graphql";
import type { SnapshotUsage, Topology } from "../../control/index.js";
import { Allow, Needs } from "../access/allow.js";
import { Costs, Given, Resolves } from "../common/decorators.js";
import type { Context } from "../context.js";
import { COST } from "../limits/costs.js";
import { TopologyType } from "../topology/topology.types.js";
import { SnapshotsRebuildInput, SnapshotsRebuildPayload, SnapshotsType } from "./snapshot.types.js";

@Resolver(() => TopologyType)
export class SnapshotResolver {
  @Needs("AUDITOR")
  @Costs(COST.wholeNetwork)
  @Resolves(() => SnapshotsType, "Its snapshots, as they are now.")
  snapshots(@Root() topology: Topology, @Ctx() { control }: Context): Promise<SnapshotUsage> {
    return control.ledger.snapshotUsage(topology);
  }

  @Allow("ADMIN", { topologyIn: "topology" })
  @Mutation(() => SnapshotsRebuildPayload, {
    description: "Deletes a topology's snapshots. New ones are built from its ledger in the background.",
  })
  async snapshotsRebuild(
    @Ctx() { control }: Context,
    @Given("input", () => SnapshotsRebuildInput, "The request.") input: SnapshotsRebuildInput,
  ): Promise<{ deletedCount: number }> {
    return { deletedCount: await control.ledger.rebuildSnapshots(input.topology) };
  }
}
