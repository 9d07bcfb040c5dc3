import { Float, Int, ObjectType } from "type-graphql";
import type { Move } from "../../admission/placements.js";
import type { Analysis } from "../../calculus/analysis.js";
import { AnalysisType } from "../analysis/analysis.types.js";
import { NonNull, Nullable } from "../common/decorators.js";
import { nonNull, valueType } from "../common/value-type.js";

export const MoveType = valueType<Move>("Move", "A routed flow that is given another path.", {
  flowName: nonNull(String, "The flow's name."),
  fromPath: nonNull([String], "The names of its links before."),
  toPath: nonNull([String], "The names of its links after."),
});

@ObjectType("BrokenFlow", { description: "An admitted flow that a change would leave without its SLA or its path." })
class BrokenFlowType {
  @NonNull(() => String, "The flow's name.")
  flowName!: string;

  @NonNull(() => String, "What would happen to it, with figures.")
  explanation!: string;

  @Nullable(() => Float, "Its bound without the change.")
  delayBeforeSeconds!: number | null;

  @Nullable(() => AnalysisType, "Its bounds with the change. Null if its path would be gone.")
  after!: Analysis | null;
}

@ObjectType("Consequences", { description: "What a change does to admitted flows." })
export class ConsequencesType {
  @NonNull(() => [BrokenFlowType], "The flows for whose sake it was refused, the worst first.")
  brokenFlows!: BrokenFlowType[];

  @NonNull(() => Boolean, "True if there may be more of those.")
  brokenFlowsTruncated!: boolean;

  @NonNull(() => [MoveType], "The flows that take another path.")
  moved!: Move[];

  @NonNull(() => [String], "The names of the flows that lose their SLA.")
  violated!: string[];

  @NonNull(() => [String], "The names of the flows that stay on a link that is down.")
  stranded!: string[];

  @NonNull(() => [String], "The names of the flows that get their SLA back.")
  restored!: string[];
}

@ObjectType("Change", { description: "The outcome of a request to change a topology." })
export class ChangeType extends ConsequencesType {
  @NonNull(() => Boolean, "False if it was refused. In a dry run, what the answer would be.")
  accepted!: boolean;

  @NonNull(() => String, "The outcome in plain words.")
  explanation!: string;

  @Nullable(() => Int, "Its entry's place in the ledger. Null in a dry run.")
  sequence!: number | null;

  @Nullable(() => Int, "The topology's revision after it. Null in a dry run.")
  revision!: number | null;
}
