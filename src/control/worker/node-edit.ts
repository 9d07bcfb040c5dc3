import { invalid, quote } from "../../network/input-error.js";
import { NETWORK_LIMITS } from "../../network/limits.js";
import type { Link } from "../../network/link.js";
import type { Node } from "../../store/records.js";
import type { TopologyEdit } from "./protocol.js";

export interface NodeChanges {
  readonly setNodes: readonly Node[];
  readonly removeNodes: readonly string[];
  /** Those that the edit names, then those that go with a node. */
  readonly removeLinks: readonly string[];
}

/** Checks what an edit does to nodes, which the analysis knows only as the ends of links. */
export function nodeChangesOf(
  nodes: ReadonlyMap<string, Node>,
  links: ReadonlyMap<string, Link>,
  edit: TopologyEdit,
): NodeChanges {
  const { addNodes, changeNodes, removeNodes, addLinks = [], changeLinks = [] } = edit;
  const removed = new Set(removeNodes);
  const mustExist = (name: string, ...field: string[]): void => {
    if (!nodes.has(name)) throw invalid(field, `names ${quote(name)}, but there is no such node`, "NOT_FOUND");
  };
  addNodes.forEach(({ name }, index) => {
    if (nodes.has(name))
      throw invalid(["addNodes", `${index}`, "name"], `is ${quote(name)}, which a node already has`, "ALREADY_EXISTS");
  });
  changeNodes.forEach(({ name }, index) => mustExist(name, "changeNodes", `${index}`, "name"));
  removeNodes.forEach((name, index) => mustExist(name, "removeNodes", `${index}`));

  const setLinks = [...addLinks, ...changeLinks];
  const needed = [...changeNodes.map(({ name }) => name), ...setLinks.flatMap(endsOf)].find((name) =>
    removed.has(name),
  );
  if (needed !== undefined)
    throw invalid(["removeNodes"], `names ${quote(needed)}, which the same edit changes or gives a link`);

  const setNodes = withEnds([...addNodes, ...changeNodes], setLinks, nodes);
  if (nodes.size - removed.size + setNodes.length - changeNodes.length > NETWORK_LIMITS.nodes) {
    throw invalid(["addNodes"], `would make more nodes than the limit of ${NETWORK_LIMITS.nodes}`, "LIMIT_EXCEEDED");
  }
  const named = new Set([...(edit.removeLinks ?? []), ...changeLinks.map(({ name }) => name)]);
  const orphans = [...links.values()].filter(
    (link) => !named.has(link.name) && endsOf(link).some((end) => removed.has(end)),
  );
  return {
    setNodes,
    removeNodes: [...removed],
    removeLinks: [...(edit.removeLinks ?? []), ...orphans.map(({ name }) => name)],
  };
}

/** The listed nodes, and one without a place for each end of a link that is neither listed nor known. */
export function withEnds(
  listed: readonly Node[],
  links: readonly Link[],
  known: ReadonlyMap<string, Node> = new Map(),
): Node[] {
  const nodes = new Map(listed.map((node) => [node.name, node]));
  for (const name of links.flatMap(endsOf)) {
    if (!nodes.has(name) && !known.has(name)) nodes.set(name, { name, latitude: null, longitude: null });
  }
  return [...nodes.values()];
}

function endsOf({ from, to }: Link): string[] {
  return from === null || to === null ? [] : [from, to];
}
