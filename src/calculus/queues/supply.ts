import { type Link, meanServiceRateBps } from "../../network/link.js";
import { SCHEDULER_RULES } from "../../network/schedulers.js";
import { total } from "../numerics/total.js";
import type { LeftoverService } from "../schedulers/scheduler.js";
import type { Aggregate, Port, Queue } from "./port.js";

/** What a queue can count on. */
export interface QueueSupply {
  /** Each is valid by itself. Empty if `obstacle` is set. */
  readonly services: readonly LeftoverService[];
  /** Why no method can bound the queue, however little its flows send. */
  readonly obstacle: string | null;
  /** Whether that is because best effort may fill it, or a class above it. */
  readonly isStarved: boolean;
  /** Whether its regulator may hold packets for any time. */
  readonly isHeldUp: boolean;
  /** The rate that it is sure of in the long run, if its cross traffic keeps to its mean. */
  readonly sureRateBps: number;
}

export function supplyOf(queue: Queue): QueueSupply {
  const { scheduler, busyQueues } = queue.port;
  const offered = scheduler.leftoverServices(
    queue,
    busyQueues.filter((other) => other !== queue),
  );
  const usable = offered.filter(({ crossQueues }) => !crossQueues.some(hasBestEffort));
  const filled = [queue, ...offered[0].crossQueues].find(hasBestEffort);
  const heldUp = whyHeldUp(queue);
  const obstacle = filled ? whyStarved(queue, filled) : heldUp;
  return {
    services: obstacle ? [] : usable.length === 1 ? [{ ...usable[0], basis: null }] : usable,
    obstacle,
    isStarved: filled !== undefined,
    isHeldUp: heldUp !== null,
    sureRateBps:
      usable.length > 0
        ? rateLeftBy(
            usable[0],
            queue,
            total(usable[0].crossQueues, (cross) => cross.meanTrafficBps),
          )
        : 0,
  };
}

/** The long-run rate of a leftover service, beside cross traffic of this rate. */
export function rateLeftBy(
  { share, crossWeight, idleSlopeBps }: LeftoverService,
  { port }: Queue,
  crossBps: number,
): number {
  const leftBps = share * meanServiceRateBps(port.link) - crossWeight * crossBps;
  return idleSlopeBps ? Math.min(idleSlopeBps, leftBps / crossWeight) : leftBps;
}

/** Whether the port has a regulator that some traffic comes through. Methods that join links stop there. */
export function regulates({ link, queues }: Port): boolean {
  return !!link.regulator && queues.some(({ aggregates, entering }) => aggregates.size > (entering ? 1 : 0));
}

export function regulatorNote({ name }: Link): string {
  return `Link \`${name}\` has a regulator, across which only TFA and ENVELOPE give a bound.`;
}

function hasBestEffort(queue: Queue): boolean {
  return queue.bestEffortBits > 0;
}

function whyStarved(queue: Queue, filled: Queue): string {
  const { name, scheduler } = queue.port.link;
  if (!SCHEDULER_RULES[scheduler].hasClasses)
    return `Best effort may fill the one queue of link \`${name}\` without limit.`;
  const cause = `Best effort may fill class ${filled.trafficClass} of link \`${name}\` without limit`;
  return filled === queue ? `${cause}.` : `${cause}, and is served before class ${queue.trafficClass}.`;
}

/** Le Boudec (2018): an interleaved regulator is free only behind one FIFO queue that its flows entered within their buckets. */
function whyHeldUp({ port, aggregates }: Queue): string | null {
  if (port.link.regulator !== "INTERLEAVED") return null;
  const [feeders, holding] = [new Map<Port, Queue>(), new Set<Port>()];
  for (const { parent, traffic } of aggregates) {
    if (parent && !feeders.has(parent.queue.port)) feeders.set(parent.queue.port, parent.queue);
    if (parent && traffic.regulated.held) holding.add(parent.queue.port);
  }
  for (const aggregate of aggregates) {
    const { parent } = aggregate;
    const flaw =
      parent && holding.has(parent.queue.port) && flawBefore(aggregate, parent, feeders.get(parent.queue.port));
    if (!flaw) continue;
    return `The interleaved regulator of link \`${port.link.name}\` may hold packets without limit, since \`${parent.queue.port.link.name}\` before it ${flaw}.`;
  }
  return null;
}

/** @param sibling a queue of the same link that also feeds this regulator queue. */
function flawBefore({ traffic }: Aggregate, parent: Aggregate, sibling: Queue | undefined): string | null {
  const { scheduler, link } = parent.queue.port;
  if (!scheduler.keepsOrder) return "keeps no order among its flows";
  if (parent.queue !== sibling) return "has classes that overtake each other, and that this port does not keep apart";
  return traffic.regulated.held && parent.parent && !link.regulator ? "forwards flows that it has not regulated" : null;
}
