import { total } from "../numerics/total.js";
import type { Port } from "./port.js";

/**
 * The ports that carry flows, in the order in which they are solved. A port's place among those upstream of it depends on
 * nothing else, so neither does any bound that is solved in this order.
 */
export class PortOrder {
  /** Ports that feed each other in cycles form one component. Each component comes after those that feed it. */
  readonly components: readonly (readonly Port[])[];
  private readonly places = new Map<Port, Place>();
  private readonly feeders: ReadonlyMap<Port, readonly Port[]>;
  private readonly fed = new Map<Port, Port[]>();
  private readonly upstreamCounts: number[] = [];

  constructor(ports: Iterable<Port>) {
    const used = [...ports].filter((port) => port.flows.size > 0);
    // Traffic breaks the ties, so that names and the order of the input have no say.
    const loads = new Map(used.map((port) => [port, Math.fround(port.meanTrafficBps / port.link.rateBps)]));
    const byLoad = (some: Port[]): Port[] => some.sort((a, b) => (loads.get(a) ?? 0) - (loads.get(b) ?? 0));
    this.feeders = new Map(used.map((port) => [port, byLoad(port.feeders())]));
    for (const port of used) this.fed.set(port, []);
    for (const [port, feeders] of this.feeders) for (const feeder of feeders) this.fed.get(feeder)?.push(port);

    // Kosaraju's algorithm.
    const roots = new Map<Port, Port>();
    const members = new Map<Port, Port[]>();
    for (const root of this.feedersFirst(used).reverse()) {
      if (roots.has(root)) continue;
      members.set(root, []);
      for (const port of closure([root], (one) => this.fed.get(one)?.filter((next) => !roots.has(next))))
        roots.set(port, root);
    }
    for (const port of byLoad(used)) members.get(roots.get(port) ?? port)?.push(port);
    this.components = [...members.values()].reverse().map((component) => this.feedersFirst(component));
    this.components.forEach((ports, component) =>
      ports.forEach((port, rank) => this.places.set(port, { component, rank })),
    );
  }

  /** A port that had no flows comes last. */
  placeOf(port: Port): Place {
    return this.places.get(port) ?? { component: this.components.length, rank: 0 };
  }

  /** How many ports can send traffic that reaches this one, itself included. */
  upstreamCountOf(port: Port): number {
    const { component } = this.placeOf(port);
    if (component === this.components.length) return 1;
    while (this.upstreamCounts.length <= component)
      this.upstreamCounts.push(this.countUpstream(this.upstreamCounts.length));
    return this.upstreamCounts[component];
  }

  /** These ports, and all that their traffic can reach, directly or through other flows. */
  downstreamOf(ports: Iterable<Port>): Set<Port> {
    return closure(ports, (port) => this.fed.get(port));
  }

  private countUpstream(component: number): number {
    const ports = this.components[component];
    const before = new Set(
      ports.flatMap((port) => this.feeders.get(port) ?? []).map((port) => this.placeOf(port).component),
    );
    before.delete(component);
    if (before.size > 1) return closure(ports, (port) => this.feeders.get(port)).size;
    return ports.length + total([...before], (only) => this.upstreamCounts[only]);
  }

  /** Depth first from the last of them, and each after those of them that feed it, as far as cycles allow. */
  private feedersFirst(ports: readonly Port[]): Port[] {
    const order: Port[] = [];
    const unseen = new Set(ports);
    const stack = [{ port: null as Port | null, feeders: [...ports] }];
    while (stack.length > 0) {
      const { port, feeders } = stack[stack.length - 1];
      const next = feeders.pop();
      if (!next) {
        stack.pop();
        if (port) order.push(port);
      } else if (unseen.delete(next)) {
        stack.push({ port: next, feeders: [...(this.feeders.get(next) ?? [])] });
      }
    }
    return order;
  }
}

interface Place {
  readonly component: number;
  /** Within the component. */
  readonly rank: number;
}

function closure(starts: Iterable<Port>, next: (port: Port) => readonly Port[] | undefined): Set<Port> {
  const reached = new Set(starts);
  for (const port of reached) for (const other of next(port) ?? []) reached.add(other);
  return reached;
}
