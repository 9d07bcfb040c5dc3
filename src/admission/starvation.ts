import { Port } from "../calculus/queues/port.js";
import type { Link } from "../network/link.js";

const idlePorts = new WeakMap<Link, Port>();

/** How best effort can starve the class at the link, as a sentence, or null. No flow has a say in it. */
export function starvationAt(link: Link, trafficClass: number): string | null {
  if (!link.classes) return null;
  const port = idlePorts.get(link) ?? new Port(link);
  idlePorts.set(link, port);
  return port.queueFor(trafficClass).supply.obstacle;
}
