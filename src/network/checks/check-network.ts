import type { Flow, FlowRequest, Routing } from "../flow.js";
import { type FieldPath, invalid, quote } from "../input-error.js";
import type { NetworkInput } from "../inputs.js";
import { NETWORK_LIMITS } from "../limits.js";
import type { Link } from "../link.js";
import type { Network } from "../network.js";
import { shortestPaths } from "../routing/shortest-paths.js";
import { checkFlow, type SlaOfTarget } from "./check-flow.js";
import { checkLinks } from "./check-link.js";
import { checkNamedList } from "./check-name.js";
import { checkPath } from "./check-path.js";
import { checkCount } from "./check-value.js";
import { withPathsAsLinks } from "./node-paths.js";

/** What a network refers to beyond its links and flows. */
export interface NetworkContext {
  readonly slaOfTarget?: SlaOfTarget;
  readonly downLinks?: ReadonlySet<string>;
  /** A route keeps off the links that fail this, unless no route is then left. */
  readonly canCarry?: (link: Link, flow: Flow) => boolean;
}

/** Checks links and flows against each other. A flow without a path takes the shortest one. */
export function checkNetwork(input: NetworkInput, field: FieldPath = [], context: NetworkContext = {}): Network {
  const { slaOfTarget, downLinks, canCarry } = context;
  const links = checkLinks(input.links, [...field, "links"]).map((link) =>
    downLinks?.has(link.name) ? { ...link, down: true } : link,
  );
  const linksByName = new Map(links.map((link) => [link.name, link]));
  checkCount(input.flows, [...field, "flows"], NETWORK_LIMITS.flows, "flows");
  const flows = checkNamedList(input.flows, [...field, "flows"], (flowInput, flowField) => {
    const request = withPathsAsLinks(checkFlow(flowInput, flowField, slaOfTarget), linksByName, flowField);
    checkPath(request, linksByName, flowField);
    const path = request.path ?? route(linksByName, request, flowField, canCarry);
    return { ...request, path };
  });
  return { links, flows };
}

function route(
  links: ReadonlyMap<string, Link>,
  request: FlowRequest,
  field: FieldPath,
  canCarry: NetworkContext["canCarry"],
): string[] {
  const [routing, flow] = [request.routing as Routing, { ...request, path: [] }];
  const shortest = (isSuitable?: (link: Link) => boolean): string[] | undefined =>
    shortestPaths(links, routing, flow, isSuitable).next().value ?? undefined;
  const path = (canCarry && shortest((link) => canCarry(link, flow))) ?? shortest();
  if (!path) throw invalid(field, `has no route from ${quote(routing.from)} to ${quote(routing.to)}`);
  checkCount(path, field, NETWORK_LIMITS.hops, "hops on its shortest route");
  return path;
}
