import { InputError, quote } from "../../network/input-error.js";
import { NETWORK_LIMITS } from "../../network/limits.js";
import { distinctPaths } from "../foreign-flows.js";
import type { Notes } from "../notes.js";
import type { Element } from "./element.js";
import { hopKey, type Port } from "./ports.js";

/** Turns flows' targets, which list nodes, into paths of links. */
export class PathFinder {
  private readonly portsByHop = new Map<string, Port[]>();
  private readonly portsByNode = new Map<string, Port[]>();
  /** The ports that flows have used so far, by their node and label. */
  private readonly used = new Map<string, Port>();

  constructor(
    ports: readonly Port[],
    private readonly nodes: ReadonlyMap<string, Element>,
    private readonly notes: Notes,
  ) {
    const add = (map: Map<string, Port[]>, key: string, port: Port): unknown =>
      map.get(key)?.push(port) ?? map.set(key, [port]);
    for (const port of ports) {
      add(this.portsByHop, hopKey(port.from, port.to), port);
      add(this.portsByNode, port.from, port);
    }
  }

  pathsOf(flow: Element): string[][] {
    const source = flow.needed("source");
    if (!this.nodes.has(source)) flow.refuse("source", `names ${quote(source)}, but there is no such node`);
    const targets = flow.all("target");
    if (targets.length === 0) flow.refuse("target", "is missing");
    const routes = targets.map((target) => {
      const nodes = [source, ...this.nodesOf(target, source, flow)];
      return nodes.slice(1).map((node, hop) => this.portBetween(nodes[hop], node, flow));
    });

    // Saihu's sources have no rate. Any other port that was left out would part the path, or hide a copy.
    const [[first]] = routes;
    const skipped = !first.link && routes.every((route) => route[0] === first && route.length > 1) ? 1 : 0;
    const paths = routes.map((route) =>
      route.slice(skipped).map(({ name, link }) => {
        if (link) return name;
        throw new InputError(`${flow.place} crosses ${quote(name)}, which has no rate: give --default-rate.`);
      }),
    );
    return distinctPaths(paths);
  }

  /** From the one after the source to the receiver. */
  private nodesOf(target: Element, source: string, flow: Element): string[] {
    const nodes = target.all("path").map((step) => step.needed("node"));
    if (nodes.length === 0) return this.route(source, target.needed("name"), flow);
    const name = target.text("name");
    if (name !== undefined && this.nodes.has(name) && name !== nodes.at(-1)) {
      flow.refuse("target", `is ${quote(name)}, but its path ends at ${quote(nodes.at(-1))}`);
    }
    return nodes;
  }

  private portBetween(from: string, to: string, flow: Element): Port {
    const ports = this.portsByHop.get(hopKey(from, to)) ?? [];
    if (ports.length !== 1) {
      const cause = ports.length === 0 ? "no link joins them" : `does not say by which of ${ports.length} links`;
      throw new InputError(`${flow.place} goes from ${quote(from)} to ${quote(to)}, but ${cause}.`);
    }
    const [port] = ports;
    if (port.label === undefined) return port;
    const twin = this.used.get(hopKey(from, port.label)) ?? port;
    if (twin !== port) {
      throw new InputError(
        `The links ${quote(twin.name)} and ${quote(port.name)} both leave ${quote(from)} by its port ` +
          `${quote(port.label)}, so they would share a queue: give each a port of its own.`,
      );
    }
    this.used.set(hopKey(from, port.label), port);
    return port;
  }

  /** The path of fewest hops through switches. If several tie, the file's own tool may take another, so none is taken. */
  private route(source: string, receiver: string, flow: Element): string[] {
    const reached = new Map([[source, { nodes: [] as string[], isTied: false }]]);
    for (const [node, { nodes, isTied }] of reached) {
      if (node === receiver || nodes.length >= NETWORK_LIMITS.hops) break;
      if (node !== source && this.nodes.get(node)?.tag === "station") continue;
      for (const { to } of this.portsByNode.get(node) ?? []) {
        const earlier = reached.get(to);
        if (!earlier) reached.set(to, { nodes: [...nodes, to], isTied });
        else if (earlier.nodes.length > nodes.length) earlier.isTied = true;
      }
    }
    const found = receiver === source ? undefined : reached.get(receiver);
    if (!found) return flow.refuse("target", `is ${quote(receiver)}, which no route reaches`);
    if (found.isTied)
      flow.refuse("target", `is ${quote(receiver)}, which several shortest routes reach: give its \`path\``);
    this.notes.add("Took the route of fewest hops to targets without a path, in", flow.needed("name"));
    return found.nodes;
  }
}
