import { type FlowRequest, linkNamesOf, type Routing } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import { shortestPaths } from "../../network/routing/shortest-paths.js";
import { refusalBy } from "../../network/schedulers.js";
import { starvationAt } from "../carrying.js";
import { ESCAPE_BEST_EFFORT } from "./causes.js";
import { listNames, quote, sentences } from "./phrases.js";

/** Why a request has no path to be judged on. It begins in lower case. */
export function noRouteSentences(request: FlowRequest, links: ReadonlyMap<string, Link>): string {
  const { routing, path, otherPaths, trafficClass } = request;
  if (path || !routing) {
    const down = linkNamesOf(request).filter((name) => links.get(name)?.down);
    const subject = otherPaths ? "its paths cross" : "its path crosses";
    return `${subject} ${listNames(down)}, which ${down.length > 1 ? "are" : "is"} down.`;
  }
  const hindrance = hindranceOnShortestPath(request, routing, links);
  const clause = sentences(
    `no path leads from ${quote(routing.from)} to ${quote(routing.to)} over links that are up`,
    hindrance && `and can carry ${trafficClass > 0 ? `class ${trafficClass}` : "it"}`,
    routing.avoidLinks.length > 0 && `while avoiding ${listNames(routing.avoidLinks)}`,
  );
  return sentences(`${clause}.`, hindrance);
}

/** What rules out the path that the flow would take if every link could carry it. */
function hindranceOnShortestPath(
  request: FlowRequest,
  routing: Routing,
  links: ReadonlyMap<string, Link>,
): string | null {
  const [shortest = []] = shortestPaths(links, routing);
  for (const link of shortest.flatMap((name) => links.get(name) ?? [])) {
    const crossing = `The shortest crosses ${quote(link.name)}`;
    const refusal = refusalBy(link, request);
    if (refusal) return `${crossing}, which ${refusal.why}.`;
    const starvation = request.sla && starvationAt(link, request.trafficClass);
    if (starvation) return `${crossing}, where no SLA can be promised to it. ${starvation} ${ESCAPE_BEST_EFFORT}`;
  }
  return null;
}
