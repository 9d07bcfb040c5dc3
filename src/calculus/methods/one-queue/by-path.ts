import type { Aggregate } from "../../queues/port.js";
import type { Receiver } from "../../receiver.js";

/** Runs `compute` once for all the flows that cross the same queues, until the network changes. */
export function sharedByPath<T>(compute: (path: readonly Aggregate[]) => T): (receiver: Receiver) => T {
  const createMemory = (): Map<Aggregate, T> => new Map();
  return ({ network, path }) => {
    const memory = network.shared(createMemory);
    const result = memory.get(path[path.length - 1]) ?? compute(path);
    memory.set(path[path.length - 1], result);
    return result;
  };
}
