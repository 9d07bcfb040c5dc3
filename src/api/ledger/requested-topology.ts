import type { FastifyRequest } from "fastify";
import type { Control, Topology } from "../../control/index.js";
import { checkName } from "../../network/checks/check-name.js";
import { requireTopology } from "../access/allow.js";
import { requireExisting } from "../topology/require-existing.js";

/** The topology that a route's `?topology=` names, if the request's token reaches it. */
export async function requestedTopology(
  { query, principal }: FastifyRequest<{ Querystring: { topology: string } }>,
  control: Control,
): Promise<Topology> {
  const name = checkName(query.topology, ["topology"]);
  requireTopology(principal, name);
  return requireExisting((await control.topologies.byNames([name]))[0], name);
}
