import { largestPacketBitsIn } from "./scheduler.js";
import { sharingScheduler } from "./sharing.js";

/** Weighted fair queueing, whose virtual clock follows the service that its classes really get. */
export const wfq = sharingScheduler({
  weightOf: ({ linkClass, port, trafficClass }) => linkClass?.weight ?? port.link.weights[trafficClass],
  // Parekh and Gallager: a packet leaves at most one largest packet later than under fluid sharing.
  lagBits: (queue, peers, underPriority) => (underPriority ? 2 : 1) * largestPacketBitsIn([queue, ...peers]),
});
