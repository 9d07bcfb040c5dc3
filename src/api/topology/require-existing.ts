import type { Topology } from "../../control/index.js";
import { InputError, quote } from "../../network/input-error.js";

/** For a stream, which cannot answer with null. */
export function requireExisting(topology: Topology | null, name: string): Topology {
  if (!topology) throw new InputError(`There is no topology named ${quote(name)}.`, ["topology"], "NOT_FOUND");
  return topology;
}
