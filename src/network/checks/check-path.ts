import { type FlowRequest, pathsOf, type Routing } from "../flow.js";
import { type FieldPath, invalid, quote } from "../input-error.js";
import type { Link } from "../link.js";
import { refusalBy } from "../schedulers.js";

type LinksByName = ReadonlyMap<string, Link>;

/** Checks a flow's path, or else what it asks of routing, against the links. `field` is the flow's own. */
export function checkPath(request: FlowRequest, linksByName: LinksByName, field: FieldPath): void {
  const { path, routing } = request;
  if (path) {
    pathsOf(request).forEach((names, index) => {
      const at = request.otherPaths ? [...field, "paths", String(index)] : [...field, "path"];
      const links = names.map((name, hop) => findLink(name, linksByName, [...at, String(hop)]));
      checkConnected(links, at);
      if (request.otherPaths) checkHasNoLoop(links, at);
      for (const link of links) checkIsCarried(request, link, field);
      if (routing) checkFollowsRouting(links, routing, at);
    });
  } else if (routing) {
    for (const end of ["from", "to"] as const) checkNodeExists(routing[end], linksByName, [...field, end]);
    routing.avoidLinks.forEach((name, index) => findLink(name, linksByName, [...field, "avoidLinks", String(index)]));
  }
}

function findLink(name: string, linksByName: LinksByName, field: FieldPath): Link {
  const link = linksByName.get(name);
  if (!link) throw invalid(field, `names ${quote(name)}, but there is no such link`, "NOT_FOUND");
  return link;
}

function checkNodeExists(node: string, linksByName: LinksByName, field: FieldPath): void {
  for (const link of linksByName.values()) if (link.from === node || link.to === node) return;
  throw invalid(field, `names ${quote(node)}, but no link starts or ends at such a node`, "NOT_FOUND");
}

function checkConnected(links: readonly Link[], field: FieldPath): void {
  for (let hop = 1; hop < links.length; hop++) {
    const [before, link] = [links[hop - 1], links[hop]];
    if (before.to !== null && link.from !== null && before.to !== link.from) {
      throw invalid(
        [...field, String(hop)],
        `does not connect: ${quote(before.name)} ends at ${quote(before.to)}, ` +
          `but ${quote(link.name)} starts at ${quote(link.from)}`,
      );
    }
  }
}

/** A switch copies by what comes in, so a copy that returned to it would be copied for ever. */
function checkHasNoLoop(links: readonly Link[], field: FieldPath): void {
  const nodes = [links[0].from, ...links.map(({ to }) => to)];
  const again = nodes.findIndex((node, index) => node !== null && nodes.indexOf(node) < index);
  if (again > 0) throw invalid([...field, String(again - 1)], `loops back to the node ${quote(nodes[again])}`);
}

function checkIsCarried(flow: FlowRequest, link: Link, field: FieldPath): void {
  const refusal = refusalBy(link, flow);
  if (!refusal) return;
  const value = refusal.field === "trafficClass" ? flow.trafficClass : "zero";
  throw invalid(
    [...field, refusal.field],
    `is ${value}, but the ${link.scheduler} link ${quote(link.name)} ${refusal.why}`,
  );
}

function checkFollowsRouting(links: readonly Link[], routing: Routing, field: FieldPath): void {
  const start = links[0].from ?? routing.from;
  const end = links[links.length - 1].to ?? routing.to;
  if (start !== routing.from || end !== routing.to) {
    throw invalid(
      field,
      `leads from ${quote(start)} to ${quote(end)}, not from ${quote(routing.from)} to ${quote(routing.to)}`,
    );
  }
  const avoided = links.find((link) => routing.avoidLinks.includes(link.name));
  if (avoided) throw invalid(field, `crosses ${quote(avoided.name)}, which \`avoidLinks\` rules out`);
}
