import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createNetworkState } from "../../../dist/admission/network-state.js";
import { checkNetwork } from "../../../dist/network/checks/check-network.js";
import type { Scenario } from "../bench.js";
import { memoryRow } from "../table.js";

/** Resident memory depends on when garbage was last collected. This is what a topology really keeps. */
export const heap: Scenario = async function* (bench) {
  const { network } = await bench.usualSite();
  setFlagsFromString("--expose-gc");
  const collectGarbage: () => void = runInNewContext("gc");
  const liveBytes = () => {
    collectGarbage();
    return process.memoryUsage().heapUsed;
  };
  const before = liveBytes();
  const state = createNetworkState(checkNetwork(network));
  // The budgets are solved when they are first read.
  state.margins({}, 1);
  const bytes = liveBytes() - before;
  yield memoryRow(`Heap of one copy of the topology, with ${state.flows.size} flows`, bytes);
};
