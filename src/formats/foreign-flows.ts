import type { FlowInput, SlaInput } from "../network/inputs.js";
import { exactDataSize } from "../network/quantities/format.js";

// What the flows of Saihu's and WOPANet's files have in common.

/** For a flow whose file gives no limit, unless --max-delay does. */
export const DEFAULT_MAX_DELAY = "1s";

export function worstCaseSla(maxDelay: string): SlaInput {
  return { maxDelay, violationProbability: 0 };
}

/** Two receivers behind one port get one copy. */
export function distinctPaths(paths: readonly string[][]): string[][] {
  return [...new Map(paths.map((path) => [JSON.stringify(path), path])).values()];
}

export function pathFields(paths: string[][]): Pick<FlowInput, "path" | "paths"> {
  return paths.length > 1 ? { paths } : { path: paths[0] };
}

export function packetFields(packetBits: number, leastBits?: number): Pick<FlowInput, "packetSize" | "minPacketSize"> {
  const packetSize = exactDataSize(packetBits);
  if (packetBits === 0 || leastBits === undefined) return { packetSize };
  // No packet is empty, and to omit the size would assume 46B.
  return { packetSize, minPacketSize: exactDataSize(Math.min(leastBits || 8, packetBits)) };
}
