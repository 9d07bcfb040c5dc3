import { Float, InputType, Int, ObjectType } from "type-graphql";
import { NonNull, Nullable } from "../common/decorators.js";
import { Payload } from "../common/payload.js";

@ObjectType("Snapshots", { description: "The stored sums of a ledger, from which its past is read." })
export class SnapshotsType {
  @NonNull(() => Int, "How many there are.")
  count!: number;

  @NonNull(() => Float, "Their size.")
  bytes!: number;

  @Nullable(() => Int, "The last entry that has one.")
  lastSequence!: number | null;
}

@InputType({ description: "A request to build a topology's snapshots anew." })
export class SnapshotsRebuildInput {
  @NonNull(() => String, "The topology's name.")
  topology!: string;
}

@ObjectType({ description: "The result of `snapshotsRebuild`." })
export class SnapshotsRebuildPayload extends Payload {
  @Nullable(() => Int, "How many snapshots were deleted.")
  deletedCount!: number | null;
}
