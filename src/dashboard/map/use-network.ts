import { useContext } from "preact/hooks";
import { NODES } from "../../client/shared.js";
import { allPages } from "../api/client.js";
import { useSession } from "../api/session.js";
import { readTopology, REST_FACTOR, TopologyContext } from "../api/topology.js";
import { type Loaded, useLoad } from "../api/use-load.js";
import { LINKS, type Network } from "./queries.js";

/** Every node and link of the open topology. */
export function useNetwork(): Loaded<Network> {
  const { request } = useSession();
  const { name: topology, changes } = useContext(TopologyContext);
  async function load(signal: AbortSignal): Promise<Network> {
    const [nodes, links] = await Promise.all([
      allPages(async (page) => (await readTopology(request, NODES, { topology, ...page }, signal)).page),
      allPages(async (page) => (await readTopology(request, LINKS, { topology, ...page }, signal)).page),
    ]);
    return { nodes, links };
  }
  return useLoad(topology, load, { changes, restFactor: REST_FACTOR.light });
}
