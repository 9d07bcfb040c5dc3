import { hasConstantService } from "../../service.js";
import { sourceOf } from "../../traffic/source-of.js";
import type { Row } from "./row.js";

/** M/M/1 queues in a row, whose sojourn times are independent and exponential (Reich). */
export function isMarkovianRow({ through, hops }: Row): boolean {
  const { packetBits } = through[0];
  return (
    through.every((flow) => sourceOf(flow).isPoisson && flow.packetBits === packetBits) &&
    hops.every(
      ({ link, keepsOrder, isShared, flowCount }) =>
        link.service.kind === "poisson" &&
        link.service.quantumBits === packetBits &&
        link.latencySeconds === 0 &&
        !isShared &&
        (keepsOrder || flowCount === 1),
    )
  );
}

/** One queue of fluids that is a random walk, for which Kingman's bound holds at any instant. */
export function isRandomWalk({ through, hops }: Row): boolean {
  const [{ link, cross, largestPacketBits }] = hops;
  if (hops.length > 1 || largestPacketBits > 0 || link.latencySeconds > 0) return false;
  const flows = [...through, ...cross];
  if (!flows.every((flow) => sourceOf(flow).hasIndependentSlots)) return false;
  const steps = new Set(flows.map((flow) => sourceOf(flow).slotSeconds));
  if (!hasConstantService(link)) steps.add(link.service.kind === "slotted" ? link.service.slotSeconds : 0);
  return steps.size === 1;
}
