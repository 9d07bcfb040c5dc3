import type { VNode } from "preact";
import { hasRole, useSession } from "../api/session.js";
import { useTopologyQuery } from "../api/topology.js";
import { Badge, DetailHeading } from "../common/parts.js";
import { Await, Empty } from "../common/states.js";
import { count } from "../format.js";
import { useLitPath } from "../map/lit-path.js";
import { hrefWith } from "../route.js";
import { describeDemand } from "./describe-demand.js";
import { FlowBounds } from "./flow-bounds.js";
import { Paths } from "./paths.js";
import { FLOW, pathNamesOf } from "./queries.js";

export function FlowView({ name }: { name: string }): VNode {
  const session = useSession();
  const loaded = useTopologyQuery(FLOW, { flow: name });
  const analysis = loaded.data?.flow?.analysis;
  useLitPath(loaded.data?.flow?.paths.flat().map((link) => link.name) ?? []);
  return (
    <>
      <DetailHeading kind="Flow" name={name} closeHref={hrefWith({ flow: "" })}>
        {analysis && (
          <Badge tone={analysis.meetsSla ? "good" : "bad"}>{analysis.meetsSla ? "Meets its SLA" : "Violated"}</Badge>
        )}
        {hasRole(session, "AUDITOR") && (
          <a class="push" href={hrefWith({ view: "decisions", named: name, link: "" })}>
            Its decisions
          </a>
        )}
      </DetailHeading>
      <Await loaded={loaded} what="Loading the flow">
        {({ flow, revision }) => {
          if (!flow)
            return <Empty title="No such flow is admitted">It may have been released, or have another name.</Empty>;
          const [first, ...others] = flow.paths;
          const [from, to] = [
            first[0].from,
            others.length > 0 ? count(flow.paths.length, "receiver") : first.at(-1)?.to,
          ];
          return (
            <>
              <p class="facts">
                {from && to && `${from} → ${to} · `}
                {describeDemand(flow)}
              </p>
              {flow.analysis ? (
                <FlowBounds {...{ name, flow, revision }} analysis={flow.analysis} />
              ) : (
                <>
                  <p class="facts">This flow is background load: it has no SLA, and so no bound.</p>
                  <Paths analysis={null} paths={pathNamesOf(flow)} />
                </>
              )}
            </>
          );
        }}
      </Await>
    </>
  );
}
