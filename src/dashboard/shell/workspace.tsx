import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { type OpenTopology, TopologyContext, useTopologyQuery } from "../api/topology.js";
import { useLive } from "../api/use-live.js";
import { Await } from "../common/states.js";
import { LightPathContext } from "../map/lit-path.js";
import { MapPane } from "../map/map-pane.js";
import { NameLists } from "../map/name-lists.js";
import { useNetwork } from "../map/use-network.js";
import type { Route } from "../route.js";
import { OVERVIEW } from "./queries.js";
import { Summary } from "./summary.js";
import { Views } from "./views.js";

/** All that shows one topology, kept up to date. */
export function Workspace({ name, route }: { name: string; route: Route }): VNode {
  const topology = useMemo(() => ({ name, changes: new EventTarget() }), [name]);
  return (
    <TopologyContext.Provider value={topology}>
      <Panes topology={topology} route={route} />
    </TopologyContext.Provider>
  );
}

function Panes({ topology, route }: { topology: OpenTopology; route: Route }): VNode {
  const live = useLive(topology);
  const overview = useTopologyQuery(OVERVIEW, {});
  const network = useNetwork();
  const [litPath, lightPath] = useState<readonly string[]>([]);
  const views = useMemo(() => <Views route={route} network={network} />, [route, network.data, network.error]);
  return (
    <Await loaded={overview} what="Loading the topology">
      {(data) => (
        <main class="workspace">
          <Summary overview={data} live={live} />
          <MapPane network={network} litPath={litPath} route={route} />
          <LightPathContext.Provider value={lightPath}>{views}</LightPathContext.Provider>
          {network.data && <NameLists network={network.data} />}
        </main>
      )}
    </Await>
  );
}
