import { sourceOf } from "../../calculus/traffic/source-of.js";
import { type Flow, linkNamesOf, smallestPacketBitsOf } from "../../network/flow.js";
import type { AssumedSize } from "../change.js";
import type { LiveNetwork } from "./live-network.js";

/** What stood in for a `minPacketSize` that the flow did not give, where that costs it or its promise rests on it. */
export function assumedSizeOf(network: LiveNetwork, flow: Flow): AssumedSize | null {
  if (flow.minPacketBits !== undefined) return null;
  const packetBits = smallestPacketBitsOf(flow);
  if (packetBits === flow.packetBits) {
    // A law fixes the size of its packets. A limit on their number does not.
    return flow.sla?.maxJitterSeconds && sourceOf(flow).limitsPackets ? { matters: "jitter", packetBits } : null;
  }
  const links = linkNamesOf(flow).map((name) => network.view.link(name));
  const { name, overheadBits } = links.reduce((a, b) => ((b.overheadBits ?? 0) > (a.overheadBits ?? 0) ? b : a));
  return overheadBits ? { matters: "overhead", packetBits, link: name, overheadBits } : null;
}
