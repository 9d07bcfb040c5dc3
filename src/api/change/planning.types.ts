import { Int, ObjectType } from "type-graphql";
import type { Headroom } from "../../admission/headroom.js";
import type { LinkImpact } from "../../admission/link-failures.js";
import { NonNull } from "../common/decorators.js";
import { nonNull, valueType } from "../common/value-type.js";
import { PathTriedType } from "../decision/decision.types.js";
import { MarginType } from "../margin/margin.types.js";
import { MoveType } from "./change.types.js";

@ObjectType("PathHeadroom", { description: "How many more flows one path takes. Its reason is what stops the next." })
class PathHeadroomType extends PathTriedType {
  @NonNull(() => Int, "The number of flows.")
  count!: number;
}

export const HeadroomType = valueType<Headroom>("Headroom", "How many more flows of one kind fit.", {
  count: nonNull(Int, "The number of flows, over all paths."),
  capped: nonNull(Boolean, "True if counting stopped at its ceiling, so that more may fit."),
  paths: nonNull([PathHeadroomType], "How they spread over the paths."),
  explanation: nonNull(String, "The same in words."),
});

export const LinkFailureType = valueType<LinkImpact>("LinkFailure", "What would come of a failure.", {
  links: nonNull([String], "The names of the links that fail together."),
  explanation: nonNull(String, "The outcome in plain words."),
  moved: nonNull([MoveType], "The flows that would find another path."),
  violated: nonNull([MarginType], "The flows that would lose their SLA, the worst first."),
  stranded: nonNull([String], "The names of the flows, background ones too, that would stay on a failed link."),
  restored: nonNull([String], "The names of violated flows that would get their SLA back."),
});
