import type { Flow } from "../network/flow.js";
import { InputError } from "../network/input-error.js";
import type { Link } from "../network/link.js";
import type { Network } from "../network/network.js";
import { schedulerOf } from "./schedulers/index.js";

/** The part of a network that can affect one flow. */
export interface Scope {
  readonly watched: Flow;
  readonly links: readonly Link[];
  /** Each flow's path, as far as it matters. */
  readonly paths: ReadonlyMap<Flow, readonly Link[]>;
}

interface Crossing {
  readonly flow: Flow;
  readonly hop: number;
}

export function scopeOf(network: Network, flowName: string): Scope {
  const watched = network.flows.find((flow) => flow.name === flowName);
  if (!watched) throw new InputError(`The network has no flow "${flowName}".`, ["flow"], "NOT_FOUND");
  const linksUp = new Map(network.links.filter((link) => !link.down).map((link) => [link.name, link]));
  const downName = watched.path.find((name) => !linksUp.has(name));
  if (downName !== undefined) {
    throw new InputError(`Flow "${flowName}" cannot be simulated: link "${downName}" is down.`, ["flow"]);
  }

  const unreached = new Map([...linksUp.keys()].map((name) => [name, new Set<Crossing>()]));
  for (const flow of network.flows) {
    if (!flow.path.every((name) => linksUp.has(name))) continue;
    flow.path.forEach((name, hop) => unreached.get(name)?.add({ flow, hop }));
  }

  const paths = new Map<Flow, Link[]>();
  const pending: Crossing[] = [{ flow: watched, hop: watched.path.length - 1 }];
  for (const { flow, hop } of pending) {
    const path = paths.get(flow) ?? [];
    paths.set(flow, path);
    while (path.length <= hop) {
      const link = linksUp.get(flow.path[path.length]) as Link;
      path.push(link);
      const crossings = unreached.get(link.name) as Set<Crossing>;
      for (const crossing of crossings) {
        if (!schedulerOf(link).canDelay(crossing.flow, flow)) continue;
        crossings.delete(crossing);
        pending.push(crossing);
      }
    }
  }
  return { watched, links: [...new Set([...paths.values()].flat())], paths };
}
