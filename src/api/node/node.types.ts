import { Float, ObjectType } from "type-graphql";
import { connectionType } from "../common/connection.js";
import { NonNull, Nullable } from "../common/decorators.js";

@ObjectType("Node", { description: "A router or switch." })
export class NodeType {
  @NonNull(() => String, "Unique within the topology.")
  name!: string;

  @Nullable(() => Float, "Degrees north.")
  latitude!: number | null;

  @Nullable(() => Float, "Degrees east.")
  longitude!: number | null;
}

export const NodeConnection = connectionType("Node", NodeType, "nodes");
