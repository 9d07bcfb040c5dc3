import { total } from "../numerics/total.js";
import type { Queue } from "../queues/port.js";
import { largestPacketBitsIn } from "./scheduler.js";
import { sharingScheduler } from "./sharing.js";

/** Deficit round robin. The proof is in docs/methods/equipment.md. */
export const drr = sharingScheduler({
  weightOf: quantumBitsOf,
  // Each peer has one turn more than the class's amount pays for, and its deficit. The last term is the packet on the wire.
  lagBits: (queue, peers, underPriority) =>
    total(peers, (peer) => quantumBitsOf(peer) + peer.largestPacketBits) +
    largestPacketBitsIn(underPriority ? [queue, ...peers] : [queue]),
});

function quantumBitsOf({ linkClass }: Queue): number {
  return linkClass?.quantumBits ?? NaN;
}
