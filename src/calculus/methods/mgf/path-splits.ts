import type { NetworkView } from "../../network-view.js";
import type { Receiver } from "../../receiver.js";
import type { Basis } from "../../schedulers/scheduler.js";
import { type Tree, unfold } from "./tree.js";

/** The most work, over all of its trees, of a split that goes hop by hop. */
const MOST_WORK_BY_HOP = 1500;

/** A cut of the flow's path into parts, each with its tree. The delay is at most the sum of the parts' delays. */
export type PathSplit = readonly Tree[];

interface Unfolding {
  readonly basis: Basis;
  readonly tree: Tree;
}

/** The trees for the whole path, or why there is none. */
export function unfoldPath(receiver: Receiver, heldBits: number): Unfolding[] | string {
  const { network, path: hops } = receiver;
  const byShare = unfold(receiver, { hops, heldBits, basis: "share" });
  if (typeof byShare !== "string" && byShare.stages.every(({ share }) => share === 1)) {
    return [{ basis: "share", tree: byShare }];
  }
  const byLeftover = network.shared(hasChoiceOfBasis) ? unfold(receiver, { hops, heldBits, basis: "leftover" }) : null;
  const unfoldings: Unfolding[] = [];
  if (typeof byShare !== "string") unfoldings.push({ basis: "share", tree: byShare });
  if (byLeftover && typeof byLeftover !== "string") unfoldings.push({ basis: "leftover", tree: byLeftover });
  return unfoldings.length === 0 && typeof byShare === "string" ? byShare : unfoldings;
}

function hasChoiceOfBasis(network: NetworkView): boolean {
  return [...network.queues.ports.values()].some(({ queues }) =>
    queues.some((queue) => queue.supply.services.length > 1),
  );
}

/**
 * The whole path at once pays for each cross flow once, but lets it overtake. Hop by hop, what comes later in the same
 * queue stays behind. These are the two ends of the range of FIFO's parameter.
 */
export function splitsFor(receiver: Receiver): PathSplit[] | string {
  const unfoldings = unfoldPath(receiver, 0);
  if (typeof unfoldings === "string") return unfoldings;
  return unfoldings.flatMap((unfolding) => {
    const byHop = splitByHop(receiver, unfolding);
    return byHop ? [[unfolding.tree], byHop] : [[unfolding.tree]];
  });
}

function splitByHop(receiver: Receiver, { basis, tree }: Unfolding): PathSplit | null {
  const { path } = receiver;
  const keepsOrder = path.some(({ queue }) => queue.port.scheduler.keepsOrder);
  if (!keepsOrder || path.length === 1 || (tree.work * path.length) / 2 > MOST_WORK_BY_HOP) return null;
  const trees = path.map((hop) => unfold(receiver, { hops: [hop], heldBits: 0, basis }));
  return trees.every((part) => typeof part !== "string") ? trees : null;
}
