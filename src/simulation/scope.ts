import { type Flow, pathsOf } from "../network/flow.js";
import { InputError } from "../network/input-error.js";
import type { Link } from "../network/link.js";
import type { Network } from "../network/network.js";
import { schedulerOf } from "./schedulers/index.js";

/** A flow at one link. Paths that start alike share their copies that far, so a flow's copies form trees. */
export interface Copy {
  readonly flow: Flow;
  readonly link: Link;
  readonly parent: Copy | null;
}

/** The part of a network that can affect one flow on one of its paths. */
export interface Scope {
  readonly watched: Flow;
  readonly watchedPath: readonly Copy[];
  readonly links: readonly Link[];
  /** Each flow's copies, as far as they matter. A parent comes before its children. */
  readonly copies: ReadonlyMap<Flow, readonly Copy[]>;
}

type LinksByName = ReadonlyMap<string, Link>;

export function scopeOf(network: Network, flowName: string, requestedPath: readonly string[] | null): Scope {
  const watched = network.flows.find((flow) => flow.name === flowName);
  if (!watched) throw new InputError(`The network has no flow "${flowName}".`, ["flow"], "NOT_FOUND");
  const linksUp = new Map(network.links.filter((link) => !link.down).map((link) => [link.name, link]));
  const names = requestedPath ? findPath(watched, requestedPath) : longestPath(watched, linksUp);
  const downName = names.find((name) => !linksUp.has(name));
  if (downName !== undefined) {
    throw new InputError(`Flow "${flowName}" cannot be simulated: link "${downName}" is down.`, ["flow"]);
  }

  const ends = new Map(network.flows.map((flow) => [flow, endsOf(flow, linksUp)]));
  const unreached = new Map([...linksUp.values()].map((link) => [link, new Set<Copy>()]));
  for (const ownEnds of ends.values()) {
    for (const copy of [...ownEnds.values()].flatMap(pathTo)) unreached.get(copy.link)?.add(copy);
  }

  const watchedEnd = ends.get(watched)?.get(names) as Copy;
  const copies = new Map<Flow, Copy[]>();
  for (const copy of allThatCanDelay(watchedEnd, unreached)) {
    if (!copies.has(copy.flow)) copies.set(copy.flow, []);
    copies.get(copy.flow)?.push(copy);
  }
  const links = [...new Set([...copies.values()].flat().map(({ link }) => link))];
  return { watched, watchedPath: pathTo(watchedEnd), links, copies };
}

function findPath(flow: Flow, names: readonly string[]): readonly string[] {
  const path = pathsOf(flow).find((own) => JSON.stringify(own) === JSON.stringify(names));
  if (path) return path;
  const message = `path must name the links of one of the paths of "${flow.name}", such as ${JSON.stringify(flow.path)}.`;
  throw new InputError(message, ["path"]);
}

/** By the time that a largest packet takes in an empty network. A path that is down comes last. */
function longestPath(flow: Flow, linksUp: LinksByName): readonly string[] {
  const hopSeconds = (link?: Link): number =>
    link
      ? link.propagationSeconds +
        link.latencySeconds +
        ((flow.packetBits || 1) + (link.overheadBits ?? 0)) / link.rateBps
      : -Infinity;
  const paths = pathsOf(flow);
  const seconds = paths.map((path) => path.reduce((sum, name) => sum + hopSeconds(linksUp.get(name)), 0));
  return paths[seconds.indexOf(Math.max(...seconds))];
}

/** The last copy on each of the flow's paths whose links are all up. */
function endsOf(flow: Flow, linksUp: LinksByName): Map<readonly string[], Copy> {
  const children = new Map<Copy | null, Map<string, Copy>>();
  const childOf = (parent: Copy | null, name: string): Copy => {
    const known = children.get(parent) ?? new Map<string, Copy>();
    const copy = known.get(name) ?? { flow, link: linksUp.get(name) as Link, parent };
    children.set(parent, known.set(name, copy));
    return copy;
  };
  const paths = pathsOf(flow).filter((path) => path.every((name) => linksUp.has(name)));
  return new Map(paths.map((path) => [path, path.reduce<Copy | null>(childOf, null) as Copy]));
}

function pathTo(end: Copy): Copy[] {
  return end.parent ? [...pathTo(end.parent), end] : [end];
}

/** Directly or through others. It takes what it reaches out of `unreached`. */
function allThatCanDelay(end: Copy, unreached: ReadonlyMap<Link, Set<Copy>>): Set<Copy> {
  const reached = new Set<Copy>();
  const pending = [end];
  for (const next of pending) {
    for (const copy of pathTo(next)) {
      if (reached.has(copy)) continue;
      reached.add(copy);
      const others = unreached.get(copy.link) as Set<Copy>;
      for (const other of others) {
        if (!schedulerOf(copy.link).canDelay(other.flow, copy.flow, copy.link)) continue;
        others.delete(other);
        pending.push(other);
      }
    }
  }
  return reached;
}
