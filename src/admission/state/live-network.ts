import type { Analysis } from "../../calculus/analysis.js";
import { withoutBound } from "../../calculus/analyze.js";
import { NetworkView } from "../../calculus/network-view.js";
import type { Policy } from "../../calculus/policy.js";
import type { Port } from "../../calculus/queues/port.js";
import { type Flow, linkNamesOf, pathsOf } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import type { Change } from "../change.js";
import { flowNamesIn } from "../draft.js";
import { BurstIndex } from "./burst-index.js";

/** Up to this many flows, with this many hops among them, every served figure comes from a full analysis. */
const SMALL_NETWORK_FLOWS = 200;
const SMALL_NETWORK_HOPS = 400;

/** The flows that a change takes out and puts in. A replaced flow is in both. */
export interface FlowSwap {
  readonly removed: readonly Flow[];
  readonly added: readonly Flow[];
}

export function touchesOnlyFlows({ removeLinks = [], setLinks = [], policy }: Change): boolean {
  return removeLinks.length === 0 && setLinks.length === 0 && !policy;
}

/** Links and flows, and the view of them that the methods read. A flow's traffic gets as far as its first link that is down. */
export class LiveNetwork {
  readonly flows = new Map<string, Flow>();
  readonly view: NetworkView;
  readonly bursts = new BurstIndex();

  constructor(
    public links: ReadonlyMap<string, Link>,
    flows: Iterable<Flow>,
    readonly policy: Policy,
  ) {
    this.view = new NetworkView([...links.values()], []);
    for (const flow of flows) this.add(flow);
  }

  get isSmall(): boolean {
    return this.flows.size <= SMALL_NETWORK_FLOWS && this.view.flowHops <= SMALL_NETWORK_HOPS;
  }

  swapFor(change: Change): FlowSwap {
    const leaving = new Set(flowNamesIn(change));
    return { removed: [...leaving].flatMap((name) => this.flows.get(name) ?? []), added: change.setFlows ?? [] };
  }

  swap({ removed, added }: FlowSwap): void {
    for (const flow of added) for (const name of linkNamesOf(flow)) this.link(name);
    for (const { name } of removed) {
      const carried = this.view.flows.get(name);
      if (carried) {
        this.bursts.remove(carried, this.view.queues.aggregatesOf(carried));
        this.view.remove(carried);
      }
      this.flows.delete(name);
    }
    for (const flow of added) this.add(flow);
  }

  swapBack({ removed, added }: FlowSwap): void {
    this.swap({ removed: added, added: removed });
  }

  /** Whether the change, beside what it does to flows, only takes links down or brings them up. */
  keepsPorts({ removeLinks = [], setLinks = [], policy }: Change): boolean {
    return removeLinks.length === 0 && !policy && setLinks.every((link) => isSamePort(link, this.links.get(link.name)));
  }

  /** Takes links down or brings them up. Returns the flows that cross them, whose traffic now gets more or less far. */
  switchLinks(links: readonly Link[]): Flow[] {
    const switched = links.filter(({ name, down }) => down !== this.link(name).down).map(({ name }) => name);
    if (switched.length === 0) return [];
    const crossing = [...this.flows.values()].filter((flow) =>
      linkNamesOf(flow).some((name) => switched.includes(name)),
    );
    this.links = new Map([...this.links, ...links.map((link) => [link.name, link] as const)]);
    this.swap({ removed: crossing, added: crossing });
    return crossing;
  }

  /** A new network with the whole change made, or null if the change touches only flows. */
  rebuiltWith(change: Change): LiveNetwork | null {
    const { removeLinks = [], setLinks = [], policy } = change;
    if (touchesOnlyFlows(change)) return null;
    const links = new Map(this.links);
    for (const name of removeLinks) links.delete(name);
    for (const link of setLinks) links.set(link.name, link);
    const { removed, added } = this.swapFor(change);
    const leaving = new Set(removed);
    const staying = [...this.flows.values()].filter((flow) => !leaving.has(flow));
    return new LiveNetwork(links, [...staying, ...added], policy ?? this.policy);
  }

  /** The ports that the flow's traffic reaches. */
  portsOf(flow: Flow): Port[] {
    const carried = this.carried(flow);
    return carried ? linkNamesOf(carried).map((name) => this.view.queues.port(name)) : [];
  }

  /** The ports whose delays these flows can change, directly or through other flows. */
  portsReachedBy(flows: readonly Flow[]): Set<Port> {
    const { queues } = this.view;
    const groups = new Set(flows.flatMap(({ correlationGroup }) => correlationGroup ?? []));
    const related = [...flows, ...[...groups].flatMap((group) => [...queues.membersOf(group)])];
    const ports = new Set(related.flatMap((flow) => this.portsOf(flow)));
    for (const port of ports)
      for (const queue of port.queues) for (const next of queues.portsAfter(queue)) ports.add(next);
    return ports;
  }

  isStranded(flow: Flow): boolean {
    return this.view.flows.get(flow.name) !== flow;
  }

  strandedAnalysis(flow: Flow): Analysis {
    return withoutBound(
      flow,
      this.policy,
      `Link \`${linkNamesOf(flow).find((name) => this.link(name).down)}\` is down.`,
    );
  }

  private add(flow: Flow): void {
    const carried = this.carried(flow);
    this.flows.set(flow.name, flow);
    if (!carried) return;
    this.view.add(carried);
    this.bursts.add(carried, this.view.queues.aggregatesOf(carried));
  }

  /** The flow itself, or else its traffic as far as each copy gets. Null if none gets anywhere. */
  private carried(flow: Flow): Flow | null {
    const isDown = (name: string): boolean => this.link(name).down;
    if (!linkNamesOf(flow).some(isDown)) return flow;
    const [path, ...others] = pathsOf(flow)
      .map((whole) => (whole.some(isDown) ? whole.slice(0, whole.findIndex(isDown)) : whole))
      .filter(({ length }) => length > 0);
    return path ? { ...flow, path, otherPaths: others.length > 0 ? others : undefined, sla: null } : null;
  }

  private link(name: string): Link {
    const link = this.links.get(name);
    if (!link) throw new Error(`The network has no link "${name}".`);
    return link;
  }
}

function isSamePort(link: Link, known: Link | undefined): boolean {
  const keys = Object.keys({ ...link, ...known }) as (keyof Link)[];
  return !!known && keys.every((key) => key === "down" || JSON.stringify(link[key]) === JSON.stringify(known[key]));
}
