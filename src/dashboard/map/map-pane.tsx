import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Loaded } from "../api/use-load.js";
import { Await, Empty } from "../common/states.js";
import { adjustRoute, type Route } from "../route.js";
import { NetworkMap } from "./network-map.js";
import type { MapLink, Network } from "./queries.js";
import { shadeByDelay, shadeByLoad, type Shading } from "./shading.js";

const SPECIAL_SHADES = { idle: "idle", "best-effort": "best effort", down: "down", unbounded: "no bound" };

export function MapPane({
  network,
  litPath,
  route,
}: {
  network: Loaded<Network>;
  litPath: readonly string[];
  route: Route;
}): VNode {
  const byDelay = route.colour === "delay";
  const [enlarged, setEnlarged] = useState(false);
  const links = network.data?.links ?? [];
  const shading = useMemo(() => (byDelay ? shadeByDelay(links) : shadeByLoad()), [byDelay, network.data]);
  return (
    <section class={enlarged ? "card map enlarged" : "card map"} aria-label="Map">
      <header>
        <div class="segments" role="group" aria-label="Colour links by">
          <button type="button" aria-pressed={!byDelay} onClick={() => adjustRoute({ colour: "" })}>
            Load
          </button>
          <button type="button" aria-pressed={byDelay} onClick={() => adjustRoute({ colour: "delay" })}>
            Delay
          </button>
        </div>
        <button type="button" class="quiet" aria-pressed={enlarged} onClick={() => setEnlarged(!enlarged)}>
          Enlarge
        </button>
        <Legend shading={shading} links={links} lit={litPath.length > 0} />
      </header>
      <Await loaded={network} what="Loading the map">
        {(data) =>
          data.links.length + data.nodes.length === 0 ? (
            <Empty title="This topology has no links" />
          ) : (
            <NetworkMap network={data} shading={shading} litPath={litPath} />
          )
        }
      </Await>
    </section>
  );
}

function Legend({ shading, links, lit }: { shading: Shading; links: readonly MapLink[]; lit: boolean }): VNode {
  const used = new Set(links.map(shading.classOf));
  return (
    <div
      class="map-legend"
      role="group"
      aria-label="Legend"
      title="Each half of a cable shows the link that leaves the nearer node."
    >
      {lit && (
        <span>
          <i class="lit" />
          path
        </span>
      )}
      {Object.entries(SPECIAL_SHADES).map(
        ([shade, label]) =>
          used.has(shade) && (
            <span key={shade}>
              <i class={shade} />
              {label}
            </span>
          ),
      )}
      <span>{shading.title}</span>
      <span class="ramp">
        {["", ...shading.stepLabels].map((label, level) => (
          <i class={`level-${level}`}>
            <b>{label}</b>
          </i>
        ))}
      </span>
    </div>
  );
}
