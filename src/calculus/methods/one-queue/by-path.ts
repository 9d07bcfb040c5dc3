import type { Flow } from "../../../network/flow.js";
import type { NetworkView } from "../../network-view.js";
import type { Aggregate } from "../../queues/port.js";

/** Runs `compute` once for all the flows that cross the same queues, until the network changes. */
export function sharedByPath<T>(compute: (path: readonly Aggregate[]) => T): (network: NetworkView, flow: Flow) => T {
  const createMemory = (): Map<Aggregate, T> => new Map();
  return (network, flow) => {
    const path = network.queues.aggregatesOf(flow);
    const memory = network.shared(createMemory);
    const result = memory.get(path[path.length - 1]) ?? compute(path);
    memory.set(path[path.length - 1], result);
    return result;
  };
}
