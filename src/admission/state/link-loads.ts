import type { Analysis } from "../../calculus/analysis.js";
import { total } from "../../calculus/numerics/total.js";
import { isOverloaded, unavoidableTrafficAt } from "../../calculus/queues/inputs.js";
import type { Port, Queue } from "../../calculus/queues/port.js";
import type { Flow } from "../../network/flow.js";
import { meanServiceRateBps } from "../../network/link.js";
import { SCHEDULER_RULES } from "../../network/schedulers.js";
import type { ClassLoad, Judgement, LinkLoad, QueueLoad } from "../change.js";
import type { LiveNetwork } from "./live-network.js";
import { worstPathIndexOf } from "./receivers.js";

export function loadOf(port: Port): LinkLoad {
  return { link: port.link.name, load: port.meanTrafficBps / meanServiceRateBps(port.link) };
}

/** A class that is sure of no rate, and has traffic, is over 1 by its share of the link. */
export function classLoadOf({ meanTrafficBps, supply, port }: Queue): number {
  if (meanTrafficBps === 0) return 0;
  return supply.sureRateBps > 0 ? meanTrafficBps / supply.sureRateBps : 1 + meanTrafficBps / port.link.rateBps;
}

/** The queues that weigh on the receiver that decided. Background traffic has no analysis, and all its paths count. */
export function causesOf(
  network: LiveNetwork,
  flow: Flow | undefined,
  analysis: Analysis | null,
): Pick<Judgement, "bottleneck" | "overload" | "obstacle" | "propagationSeconds"> {
  if (!flow || network.isStranded(flow))
    return { bottleneck: null, overload: null, obstacle: null, propagationSeconds: 0 };
  const queues = decidingQueues(network, flow, analysis);
  const propagationSeconds = analysis ? total(queues, ({ port }) => port.link.propagationSeconds) : 0;
  const isUnbounded = analysis?.delaySeconds === null && !analysis.delayAtLeastSeconds;
  const blocked = isUnbounded ? queues.find(({ supply }) => supply.obstacle) : undefined;
  if (blocked?.supply.obstacle) {
    const { obstacle: cause, isStarved } = blocked.supply;
    return { bottleneck: queueLoadOf(blocked), overload: null, obstacle: { cause, isStarved }, propagationSeconds };
  }
  const overloaded = isUnbounded ? overloadBehind(queues) : undefined;
  return {
    bottleneck: queueLoadOf(bottleneckOf(queues, analysis)),
    overload: overloaded ? queueLoadOf(overloaded) : null,
    obstacle: null,
    propagationSeconds,
  };
}

/** The load of the traffic that can delay a flow in the queue. */
export function crossTrafficLoadOf(queue: Queue): number {
  const rateBps = total(unavoidableTrafficAt(queue), ({ traffic }) => traffic.summary.meanRateBps);
  return rateBps / ((queue.supply.services.at(0)?.share ?? 1) * meanServiceRateBps(queue.port.link));
}

function decidingQueues(network: LiveNetwork, flow: Flow, analysis: Analysis | null): Queue[] {
  const { queues } = network.view;
  const hops = analysis ? queues.pathsOf(flow)[worstPathIndexOf(network, flow, analysis)] : queues.aggregatesOf(flow);
  return hops.map(({ queue }) => queue);
}

/** The queue whose buffer fails, else the one with the most queueing, else that of the most loaded link. */
function bottleneckOf(queues: readonly Queue[], analysis: Analysis | null): Queue {
  const { delaySeconds, bounds = [], hops = [] } = analysis ?? {};
  const overflowing = delaySeconds === null ? bounds.find((bound) => bound.overflowingLink) : undefined;
  // The hops are those of the slowest path, which need not be the one with the most jitter.
  const hasHops = queues.every(({ port }, hop) => hops.at(hop)?.link === port.link.name);
  const weights = queues.map(({ port }, hop) => {
    if (overflowing) return Number(port.link.name === overflowing.overflowingLink);
    return hasHops ? hops[hop].delaySeconds - port.link.propagationSeconds : loadOf(port).load;
  });
  return queues[weights.indexOf(Math.max(...weights))];
}

/** The nearest overloaded queue, on the path or upstream of traffic that can delay it. */
function overloadBehind(path: readonly Queue[]): Queue | undefined {
  const queues = new Set(path);
  for (const queue of queues) {
    if (isOverloaded(queue, ({ traffic }) => traffic.summary.meanRateBps)) return queue;
    for (const { parent } of unavoidableTrafficAt(queue)) if (parent) queues.add(parent.queue);
  }
  return undefined;
}

function queueLoadOf(queue: Queue): QueueLoad {
  const { port, trafficClass, linkClass, meanTrafficBps } = queue;
  if (!SCHEDULER_RULES[port.link.scheduler].hasClasses) return loadOf(port);
  const name = linkClass?.name ?? null;
  const sureRateBps = Math.max(queue.supply.sureRateBps, 0);
  return { ...loadOf(port), ofClass: { trafficClass, name, meanTrafficBps, sureRateBps, limit: limitOf(queue) } };
}

function limitOf({ supply, linkClass, port }: Queue): ClassLoad["limit"] {
  if (supply.isStarved) return "bestEffort";
  if (supply.sureRateBps === linkClass?.idleSlopeBps) return "idleSlope";
  return SCHEDULER_RULES[port.link.scheduler].sharesBy && !linkClass?.priority ? "share" : "priority";
}
