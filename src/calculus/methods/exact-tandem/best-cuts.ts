import type { Bursts } from "../worst-case/bursts.js";
import { worstStallBits } from "../worst-case/queue-service.js";
import type { Stage } from "../worst-case/unfold.js";
import { heldBits, type WeightedTree } from "./weighted-tree.js";

/** A cut must gain more than rounding could, so that a tie keeps the fuller tree and its coefficients. */
const LEAST_GAIN = 1e-9;

/**
 * The stages off the path whose traffic costs less at its known bursts than unfolded. A weight depends only on the
 * stages below it, so each choice stands alone, and a tree that the cap makes smaller never gives a lower bound.
 */
export function bestCuts({ stages, weights }: WeightedTree, { bitsByHop }: Bursts): Set<Stage> {
  const closed = new Set<Stage>();
  const seconds = new Float64Array(stages.length);
  for (const stage of stages.toReversed()) {
    const { id, parent, service } = stage;
    if (stage.own || !parent) continue;
    let cutSeconds = 0;
    for (const { hop, exitDepth } of stage.onward) cutSeconds += weights[parent.id][exitDepth] * bitsByHop[hop.id];
    if (service) {
      seconds[id] += weights[id][stage.depth] * (worstStallBits(stage.queue, service) + heldBits(stage, service));
      for (const { hop, exitDepth } of stage.strands) {
        if (!hop.previous) seconds[id] += weights[id][exitDepth] * hop.trunk.burstBits;
      }
    }
    const staysOpen = service && seconds[id] < cutSeconds * (1 + LEAST_GAIN);
    if (!staysOpen) closed.add(stage);
    seconds[parent.id] += staysOpen ? seconds[id] : cutSeconds;
  }
  return closed;
}
