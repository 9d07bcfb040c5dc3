import { InputType } from "type-graphql";
import type { LinkInput, NodeInput } from "../../network/inputs.js";
import { PolicyInput } from "../analysis/analysis.inputs.js";
import { NonNull, Nullable } from "../common/decorators.js";
import { LinkInputType, NodeInputType } from "../common/network.inputs.js";
import { Rate } from "../common/scalars.js";
import { WriteInput } from "../common/write.input.js";

@InputType({ description: "Changes to a topology, which are judged and made as one." })
export class TopologyUpdateInput extends WriteInput {
  @Nullable(() => [LinkInputType], "New links.")
  addLinks?: LinkInput[] | null;

  @Nullable(
    () => [LinkInputType],
    "Links that each replace the one of the same name, in whole: what it omits is removed. `Link.asInput` is a start.",
  )
  changeLinks?: LinkInput[] | null;

  @Nullable(() => [String], "The names of links to remove.")
  removeLinks?: string[] | null;

  @Nullable(() => [NodeInputType], "New nodes. One that a link names need not be listed.")
  addNodes?: NodeInput[] | null;

  @Nullable(() => [NodeInputType], "Nodes that each replace the one of the same name.")
  changeNodes?: NodeInput[] | null;

  @Nullable(() => [String], "The names of nodes to remove, with their links.")
  removeNodes?: string[] | null;

  @Nullable(() => PolicyInput, "A policy to replace the present one.")
  policy?: PolicyInput | null;

  @Nullable(() => Boolean, "Lets flows that asked for a route move off links that go away.")
  reroute?: boolean | null;
}

@InputType({ description: "A request to take a topology out of use." })
export class TopologyRetireInput extends WriteInput {
  @Nullable(() => Boolean, "Releases its flows. Without this, it must have none.")
  releaseFlows?: boolean | null;
}

@InputType({ description: "What has happened to one link. A field that is omitted stays as it was." })
class LinkStateInput {
  @NonNull(() => String, "The link's name.")
  link!: string;

  @Nullable(() => Boolean, "True if it has failed, and false if it works again.")
  down?: boolean | null;

  @Nullable(() => Rate, "The rate that it now has.")
  rate?: string | null;
}

@InputType({ description: "News of links that failed, recovered or changed speed." })
export class LinkReportInput extends WriteInput {
  @NonNull(() => [LinkStateInput], "What has happened to each.")
  links!: LinkStateInput[];
}
