import type { NetworkInput } from "../../network/inputs.js";
import { type ApiLimits, overLimit } from "./limits.js";

export function checkRequestFlows({ flows }: NetworkInput, limits: ApiLimits, asked?: readonly string[] | null): void {
  if (flows.length > limits.requestFlows) {
    throw overLimit(limits, "requestFlows", `The number of flows in \`network\`, ${flows.length},`);
  }
  const paths = flows.reduce((sum, flow) => sum + (flow.paths?.length ?? 1), 0);
  if (paths > limits.requestFlows) {
    throw overLimit(
      limits,
      "requestFlows",
      `The number of paths in \`network\`, ${paths}, each of which counts as a flow,`,
    );
  }
  if (asked && asked.length > limits.requestFlows) {
    throw overLimit(limits, "requestFlows", `The number of names in \`flows\`, ${asked.length},`);
  }
}
