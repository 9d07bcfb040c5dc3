import { type Flow, pathsOf } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import { PortOrder } from "./port-order.js";
import { Aggregate, Port, type Queue } from "./port.js";

/**
 * The network as queues that feed each other. Flows that reach a queue by the same queues form one aggregate, and the
 * bounds work on aggregates, so that their cost depends on the number of routes and not on the number of flows.
 */
export class QueueGraph {
  readonly ports: ReadonlyMap<string, Port>;
  private readonly lastAggregates = new Map<Flow, Aggregate[]>();
  private readonly groups = new Map<string, Set<Flow>>();
  private readonly downstream = new Map<Queue, ReadonlySet<Port>>();
  private knownOrder: PortOrder | null = null;

  constructor(links: readonly Link[]) {
    this.ports = new Map(links.map((link) => [link.name, new Port(link)]));
  }

  port(linkName: string): Port {
    const port = this.ports.get(linkName);
    if (!port) throw new Error(`The network has no link "${linkName}".`);
    return port;
  }

  /** For each of the flow's paths, an aggregate for each hop. */
  pathsOf(flow: Flow): Aggregate[][] {
    const lasts = this.lastAggregates.get(flow);
    if (!lasts) throw new Error(`The network has no flow "${flow.name}".`);
    return lasts.map((last) => {
      const path: Aggregate[] = [];
      for (let hop: Aggregate | null = last; hop; hop = hop.parent) path.push(hop);
      return path.reverse();
    });
  }

  /** One for each copy of the flow at each link, and each after its parent. */
  aggregatesOf(flow: Flow): Aggregate[] {
    const paths = this.pathsOf(flow);
    return paths.length === 1 ? paths[0] : [...new Set(paths.flat())];
  }

  membersOf(correlationGroup: string): ReadonlySet<Flow> {
    return this.groups.get(correlationGroup) ?? new Set();
  }

  /** The ports that the queue's flows go on to. */
  portsAfter(queue: Queue): ReadonlySet<Port> {
    let ports = this.downstream.get(queue);
    if (!ports) {
      const aggregates = [...queue.aggregates].flatMap((aggregate) => [...aggregate.children.values()]);
      for (const aggregate of aggregates) for (const child of aggregate.children.values()) aggregates.push(child);
      ports = new Set(aggregates.map((aggregate) => aggregate.queue.port));
      this.downstream.set(queue, ports);
    }
    return ports;
  }

  get order(): PortOrder {
    return (this.knownOrder ??= new PortOrder(this.ports.values()));
  }

  add(flow: Flow): void {
    this.knownOrder = null;
    this.lastAggregates.set(
      flow,
      pathsOf(flow).map((path) => this.addPath(flow, path)),
    );
    if (flow.correlationGroup !== null) {
      this.groups.set(flow.correlationGroup, (this.groups.get(flow.correlationGroup) ?? new Set<Flow>()).add(flow));
    }
  }

  remove(flow: Flow): void {
    this.knownOrder = null;
    for (const aggregate of this.aggregatesOf(flow)) {
      aggregate.queue.port.remove(flow, aggregate);
      if (aggregate.traffic.flows.size === 0) this.close(aggregate);
    }
    this.lastAggregates.delete(flow);
    if (flow.correlationGroup === null) return;
    const members = this.groups.get(flow.correlationGroup);
    members?.delete(flow);
    if (members?.size === 0) this.groups.delete(flow.correlationGroup);
  }

  /** Returns the last aggregate. A start that the flow's paths share carries one copy. */
  private addPath(flow: Flow, path: readonly string[]): Aggregate {
    let parent: Aggregate | null = null;
    for (const linkName of path) {
      const port = this.port(linkName);
      const queue = port.queueFor(flow.trafficClass);
      const aggregate: Aggregate = (parent ? parent.children.get(queue) : queue.entering) ?? this.open(queue, parent);
      if (!aggregate.traffic.flows.has(flow)) port.add(flow, aggregate);
      parent = aggregate;
    }
    if (!parent) throw new Error(`Flow "${flow.name}" has an empty path.`);
    return parent;
  }

  private open(queue: Queue, parent: Aggregate | null): Aggregate {
    const aggregate = new Aggregate(queue, parent);
    queue.aggregates.add(aggregate);
    if (parent) parent.children.set(queue, aggregate);
    else queue.entering = aggregate;
    this.forgetRoutesThrough(parent);
    return aggregate;
  }

  private close(aggregate: Aggregate): void {
    aggregate.queue.aggregates.delete(aggregate);
    if (aggregate.parent) aggregate.parent.children.delete(aggregate.queue);
    else aggregate.queue.entering = null;
    this.forgetRoutesThrough(aggregate.parent);
  }

  private forgetRoutesThrough(last: Aggregate | null): void {
    for (let aggregate = last; aggregate; aggregate = aggregate.parent) this.downstream.delete(aggregate.queue);
  }
}
