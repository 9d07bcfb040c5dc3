import type { FlowInput } from "../network/inputs.js";
import { classOf } from "../network/link.js";
import type { Network } from "../network/network.js";
import type { Warn } from "./network-file.js";
import { Notes } from "./notes.js";

/** A flow that misses the class meant for it escapes that class's shaper and rank. `inputs` are the flows as written. */
export function warnOfUnlistedClasses(network: Network, inputs: readonly FlowInput[], warn: Warn): void {
  const classed = network.links.filter(({ classes }) => classes?.length);
  const byName = new Map(classed.map((link) => [link.name, link]));
  const unstated = new Set(inputs.filter(({ trafficClass }) => trafficClass === undefined).map(({ name }) => name));
  const notes = new Notes();
  for (const { name, path, otherPaths, trafficClass } of network.flows) {
    const crossed = [path, ...(otherPaths ?? [])].flat();
    // A flow that has yet to be routed may cross any link.
    const links = crossed.length > 0 ? crossed.flatMap((link) => byName.get(link) ?? []) : classed;
    if (links.length === 0) continue;
    const isListed = links.some((link) => classOf(link, trafficClass));
    const landing = `class ${trafficClass}${isListed ? "" : ", which no link on the path lists,"}`;
    if (unstated.has(name))
      notes.add(`The links list classes, but for want of a \`trafficClass\`, ${landing} takes`, name);
    else if (!isListed) notes.add(`The links list classes, but ${landing} takes`, name);
  }
  notes.tell(warn);
}
