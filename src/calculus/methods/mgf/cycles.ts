import type { Aggregate, Queue } from "../../queues/port.js";
import type { Receiver } from "../../receiver.js";
import { unavoidableQueuesOf } from "./stage-service.js";

/** For each queue seen so far, whether a cycle lies upstream of it. */
function verdicts(): Map<Queue, boolean> {
  return new Map();
}

/** Names the flow's first link that is on or after a cycle of queues that delay each other. Null if there is none. */
export function whyCyclic({ network, path }: Receiver): string | null {
  const known = network.shared(verdicts);
  const aggregate = path.find(({ queue }) => known.get(queue) ?? reachesCycle(queue, known));
  return aggregate ? afterCycle(aggregate) : null;
}

export function afterCycle({ queue }: Aggregate): string {
  return `Link \`${queue.port.link.name}\` is on or after a cycle of links that feed each other.`;
}

/** A queue is marked true while it is on the stack, so stopping at the first cycle leaves every mark right. */
function reachesCycle(start: Queue, known: Map<Queue, boolean>): boolean {
  const stack = [{ queue: start, feeders: feedersOf(start) }];
  known.set(start, true);
  while (stack.length > 0) {
    const { queue, feeders } = stack[stack.length - 1];
    const next = feeders.next();
    if (next.done) {
      known.set(queue, false);
      stack.pop();
    } else if (known.get(next.value)) {
      return true;
    } else if (!known.has(next.value)) {
      known.set(next.value, true);
      stack.push({ queue: next.value, feeders: feedersOf(next.value) });
    }
  }
  return false;
}

function* feedersOf(queue: Queue): Generator<Queue, void> {
  for (const delaying of unavoidableQueuesOf(queue))
    for (const { parent } of delaying.aggregates) if (parent) yield parent.queue;
}
