import { type FieldPath, invalid } from "../input-error.js";
import type { NodeInput } from "../inputs.js";
import { NETWORK_LIMITS } from "../limits.js";
import { checkName, checkNamedList } from "./check-name.js";
import { checkCount, checkNumber } from "./check-value.js";

export interface NetworkNode {
  readonly name: string;
  /** In degrees. Both are set, or neither. */
  readonly latitude: number | null;
  readonly longitude: number | null;
}

function checkNode(input: NodeInput, field: FieldPath): NetworkNode {
  const name = checkName(input.name, [...field, "name"]);
  if (input.latitude == null && input.longitude == null) return { name, latitude: null, longitude: null };
  if (input.latitude == null || input.longitude == null) {
    throw invalid(field, "must have both `latitude` and `longitude`, or neither");
  }
  return {
    name,
    latitude: checkNumber(input.latitude, [...field, "latitude"], -90, 90),
    longitude: checkNumber(input.longitude, [...field, "longitude"], -180, 180),
  };
}

export function checkNodes(inputs: readonly NodeInput[], field: FieldPath = ["nodes"]): NetworkNode[] {
  checkCount(inputs, field, NETWORK_LIMITS.nodes, "nodes");
  return checkNamedList(inputs, field, checkNode);
}
