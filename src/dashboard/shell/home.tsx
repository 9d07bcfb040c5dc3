import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { TOPOLOGIES } from "../../client/shared.js";
import { allPages } from "../api/client.js";
import { useSession } from "../api/session.js";
import { useLoad } from "../api/use-load.js";
import { Select } from "../common/inputs.js";
import { Badge } from "../common/parts.js";
import { Await, Empty } from "../common/states.js";
import { adjustRoute, hrefOf, type Route } from "../route.js";
import { Brand } from "./brand.js";
import { ThemeSwitch } from "./theme-switch.js";
import { Workspace } from "./workspace.js";

/** The page once signed in: the bar at the top, and the chosen topology below it. */
export function Home({ route }: { route: Route }): VNode {
  const { name, role, request, signOut } = useSession();
  const topologies = useLoad("", (signal) =>
    allPages(async (page) => (await request(TOPOLOGIES, page, signal)).topologies),
  );
  const names = topologies.data?.map((topology) => topology.name) ?? [];
  const topology = route.topology ?? names.at(0);

  useEffect(() => {
    document.title = topology ? `${topology} · Tailbound` : "Tailbound";
    if (topology && !route.topology) adjustRoute({ topology });
  }, [topology, route.topology]);

  return (
    <div class="page">
      <header class="bar">
        <Brand />
        {topology && (
          <Select
            label="Topology"
            value={topology}
            options={names.map((each) => [each, each])}
            onChange={(chosen) => location.assign(hrefOf({ topology: chosen, view: route.view }))}
          />
        )}
        <a class="button quiet push" href="graphiql/">
          API explorer
        </a>
        <ThemeSwitch />
        <span class="who">
          {name} <Badge>{role.toLowerCase()}</Badge>
        </span>
        <button type="button" class="quiet" onClick={signOut}>
          Sign out
        </button>
      </header>
      <Await loaded={topologies} what="Loading topologies">
        {() =>
          topology ? (
            <Workspace key={topology} name={topology} route={route} />
          ) : (
            <Empty title="No topologies yet">
              <p>
                An admin can store one with <code>tailbound import</code>. To see an example, run{" "}
                <code>tailbound demo</code>.
              </p>
              <button type="button" onClick={topologies.retry}>
                Look again
              </button>
            </Empty>
          )
        }
      </Await>
    </div>
  );
}
