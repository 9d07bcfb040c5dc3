import { type Flow, pathsOf } from "../network/flow.js";
import type { Link } from "../network/link.js";
import { total } from "./numerics/total.js";
import { QueueGraph } from "./queues/queue-graph.js";

/** A network as the methods read it, with a memory for results that many flows share. No flow in it crosses a link that is down. */
export class NetworkView {
  readonly queues: QueueGraph;
  private readonly linksByName: ReadonlyMap<string, Link>;
  private readonly flowsByName = new Map<string, Flow>();
  private hops = 0;
  private results = new Map<unknown, unknown>();

  constructor(
    readonly links: readonly Link[],
    flows: Iterable<Flow>,
  ) {
    this.linksByName = new Map(links.map((link) => [link.name, link]));
    this.queues = new QueueGraph(links);
    for (const flow of flows) this.add(flow);
  }

  get flows(): ReadonlyMap<string, Flow> {
    return this.flowsByName;
  }

  /** The lengths of all paths together, which is a measure of the work of an analysis. */
  get flowHops(): number {
    return this.hops;
  }

  link(name: string): Link {
    const link = this.linksByName.get(name);
    if (!link) throw new Error(`The network has no link "${name}".`);
    return link;
  }

  /** Runs `compute`, which must be a module-level function, once until the flows change. */
  shared<T>(compute: (network: NetworkView) => T): T {
    if (!this.results.has(compute)) this.results.set(compute, compute(this));
    return this.results.get(compute) as T;
  }

  add(flow: Flow): void {
    this.flowsByName.set(flow.name, flow);
    this.queues.add(flow);
    this.hops += total(pathsOf(flow), (path) => path.length);
    this.results = new Map();
  }

  remove(flow: Flow): void {
    this.flowsByName.delete(flow.name);
    this.queues.remove(flow);
    this.hops -= total(pathsOf(flow), (path) => path.length);
    this.results = new Map();
  }
}
