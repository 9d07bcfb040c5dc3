import { type FlowRequest, pathsOf } from "../flow.js";
import { type FieldPath, invalid, quote } from "../input-error.js";
import type { Link } from "../link.js";

type LinksByName = ReadonlyMap<string, Pick<Link, "name" | "from" | "to">>;

/** The request, with the links between the nodes in place of any path that names nodes. `field` is the flow's own. */
export function withPathsAsLinks(request: FlowRequest, links: LinksByName, field: FieldPath): FlowRequest {
  const given = pathsOf(request);
  if (given.every((names) => names.every((name) => links.has(name)))) return request;
  const fieldOf = (index: number): FieldPath =>
    request.otherPaths ? [...field, "paths", String(index)] : [...field, "path"];
  const paths = given.map((names, index) => asLinks(names, links, fieldOf(index)));
  const keys = paths.map((names) => JSON.stringify(names));
  const repeat = keys.findIndex((key, index) => keys.indexOf(key) < index);
  if (repeat >= 0) throw invalid(fieldOf(repeat), "repeats an earlier path");
  const [path, ...otherPaths] = paths;
  return { ...request, path, ...(request.otherPaths && { otherPaths }) };
}

function asLinks(names: readonly string[], links: LinksByName, field: FieldPath): readonly string[] {
  if (names.every((name) => links.has(name))) return names;
  const hopOf = new Map(names.map((name, hop) => [name, hop]));
  const nodes = new Set<string>();
  const arriving = names.map((): string[] => []);
  for (const { name, from, to } of links.values()) {
    if (from === null || to === null) continue;
    for (const end of [from, to]) if (hopOf.has(end)) nodes.add(end);
    const hop = hopOf.get(to);
    if (hop !== undefined && names[hop - 1] === from) arriving[hop].push(name);
  }
  // Meant as links, then, and `checkPath` names the one that is missing.
  if (names.every((name) => links.has(name) || !nodes.has(name))) return names;

  checkAreNodes(names, nodes, links, field);
  return arriving.slice(1).map((found, before) => {
    if (found.length === 1) return found[0];
    const at = [...field, String(before + 1)];
    const step = `from ${quote(names[before])} to ${quote(names[before + 1])}`;
    if (found.length === 0) throw invalid(at, `goes ${step}, but no link does`, "NOT_FOUND");
    const [first, second] = found.sort().map(quote);
    throw invalid(at, `goes ${step}, which could be by ${first} or by ${second}: give the path as links`);
  });
}

function checkAreNodes(names: readonly string[], nodes: Set<string>, links: LinksByName, field: FieldPath): void {
  const refuse = (hop: number, cause: string): never => {
    throw invalid([...field, String(hop)], `names ${quote(names[hop])}, ${cause}`, "NOT_FOUND");
  };
  const unknown = names.findIndex((name) => !nodes.has(name) && !links.has(name));
  if (unknown >= 0) refuse(unknown, "but there is no such link or node");
  const link = names.findIndex((name) => links.has(name));
  if (link >= 0 && nodes.has(names[link])) refuse(link, "which is both a link and a node: give the path as links");
  if (link >= 0) refuse(link, "a link among nodes: give only links, or only nodes");
  if (names.length === 1) refuse(0, "which is a node and no link: a path of nodes needs at least two");
}
