import { Float } from "type-graphql";
import type { NetworkNode } from "../../network/checks/check-node.js";
import { connectionType } from "../common/connection.js";
import { nonNull, nullable, valueType } from "../common/value-type.js";

export const NodeType = valueType<NetworkNode>("Node", "A router or switch.", {
  name: nonNull(String, "Unique within the topology."),
  latitude: nullable(Float, "Degrees north."),
  longitude: nullable(Float, "Degrees east."),
});

export const NodeConnection = connectionType("Node", NodeType, "nodes");
