import type { OneQueue } from "../one-queue/one-queue.js";
import { choicesFor, type Divisions } from "./divisions.js";
import { type Excess, excessesOf } from "./excess.js";
import { type Members, membersOf } from "./members.js";
import { meanRateBpsOf } from "./part.js";

/** All that the flows of one queue have in common. */
export interface QueueModel {
  readonly queue: OneQueue;
  readonly members: Members;
  readonly excesses: readonly Excess[];
  readonly choices: readonly Divisions[];
  /** True if waiting data gains on the queue at a fixed rate, so that its delay is the work it finds over that rate. */
  readonly drainsSteadily: boolean;
}

export function modelQueue(queue: OneQueue): QueueModel | string {
  const members = membersOf(queue);
  if (typeof members === "string") return members;
  if (meanRateBpsOf(members.all) >= 0) return `Link \`${queue.link.name}\` is overloaded.`;
  return {
    queue,
    members,
    excesses: excessesOf(members.all),
    choices: choicesFor(members.all),
    drainsSteadily: queue.overtaking.length === 0 && members.all[0].process.kind === "steady",
  };
}
