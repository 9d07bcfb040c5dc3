import { linkNamesOf } from "../network/flow.js";
import { NetworkView } from "./network-view.js";
import type { Receiver } from "./receiver.js";
import { leastFramedBitsOf } from "./traffic/aggregate-traffic.js";
import { framed } from "./traffic/scaling.js";

/**
 * The same receiver in a network without overhead, whose flows carry on every link the most overhead that they meet on
 * any. No queue there gets less service for its packets, so its bounds hold here. A method that follows amounts across
 * links needs this, since it must count a packet as the same amount on each.
 */
export function withUniformFraming(receiver: Receiver): Receiver {
  const view = receiver.network.shared(uniformlyFramed);
  const flow = view?.flows.get(receiver.flow.name);
  if (!view || !flow) return receiver;
  const path = view.queues.pathsOf(flow)[receiver.pathIndex];
  return { ...receiver, network: view, flow, path };
}

function uniformlyFramed(network: NetworkView): NetworkView | null {
  if (!network.links.some((link) => link.overheadBits)) return null;
  const overheadOf = (name: string): number => network.link(name).overheadBits ?? 0;
  const growths = new Map<string, number>();
  const flows = [...network.flows.values()].map((flow) => {
    const names = linkNamesOf(flow);
    const mostBits = names.reduce((most, name) => Math.max(most, overheadOf(name)), 0);
    const leastBits = leastFramedBitsOf(flow);
    for (const name of names.filter((name) => overheadOf(name) < mostBits)) {
      growths.set(name, Math.max(growths.get(name) ?? 1, (leastBits + mostBits) / (leastBits + overheadOf(name))));
    }
    return framed(flow, mostBits);
  });
  const links = network.links.map(({ overheadBits = 0, ...link }) => ({
    ...link,
    // Packets that count as larger than they are seem to cross the line faster.
    lineRateBps: link.lineRateBps * (growths.get(link.name) ?? 1),
    classes: link.classes?.map((one) => ({
      ...one,
      bestEffortBits: one.bestEffortBits && one.bestEffortBits + overheadBits,
    })),
  }));
  return new NetworkView(links, flows);
}
