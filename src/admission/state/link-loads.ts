import type { Analysis } from "../../calculus/analysis.js";
import { total } from "../../calculus/numerics/total.js";
import { isOverloaded, unavoidableTrafficAt } from "../../calculus/queues/inputs.js";
import type { Port, Queue } from "../../calculus/queues/port.js";
import type { Flow } from "../../network/flow.js";
import { meanServiceRateBps } from "../../network/link.js";
import type { LinkLoad } from "../change.js";
import type { LiveNetwork } from "./live-network.js";

export function loadOf(port: Port): LinkLoad {
  return { link: port.link.name, load: port.meanTrafficBps / meanServiceRateBps(port.link) };
}

/** A class that is sure of no rate, and has traffic, is over 1 by its share of the link. */
export function classLoadOf({ meanTrafficBps, supply, port }: Queue): number {
  if (meanTrafficBps === 0) return 0;
  return supply.sureRateBps > 0 ? meanTrafficBps / supply.sureRateBps : 1 + meanTrafficBps / port.link.rateBps;
}

/** The link whose buffer fails, else the one with the most queueing, else the most loaded one. */
export function bottleneckOf(network: LiveNetwork, flow: Flow, analysis: Analysis | null): LinkLoad | null {
  const overflowing =
    analysis?.delaySeconds === null ? analysis.bounds.find((bound) => bound.overflowingLink) : undefined;
  const weightOf = (port: Port, hop: number): number => {
    if (overflowing) return Number(port.link.name === overflowing.overflowingLink);
    const delaySeconds = analysis?.hops.at(hop)?.delaySeconds;
    return delaySeconds === undefined ? loadOf(port).load : delaySeconds - port.link.propagationSeconds;
  };
  const ports = network.portsOf(flow);
  const weights = ports.map(weightOf);
  const heaviest = ports.at(weights.indexOf(Math.max(...weights)));
  return heaviest ? loadOf(heaviest) : null;
}

/** The nearest overloaded queue, on the flow's path or upstream of traffic that can delay it. */
export function overloadBehind(network: LiveNetwork, flow: Flow): LinkLoad | null {
  const queues = new Set(queuesOf(network, flow));
  for (const queue of queues) {
    if (isOverloaded(queue, ({ traffic }) => traffic.summary.meanRateBps)) return loadOf(queue.port);
    for (const { parent } of unavoidableTrafficAt(queue)) if (parent) queues.add(parent.queue);
  }
  return null;
}

/** For each hop, the load of the traffic that can delay the flow there. */
export function crossTrafficLoadsOf(network: LiveNetwork, flow: Flow): number[] {
  return queuesOf(network, flow).map((queue) => {
    const rateBps = total(unavoidableTrafficAt(queue), ({ traffic }) => traffic.summary.meanRateBps);
    return rateBps / ((queue.supply.services.at(0)?.share ?? 1) * meanServiceRateBps(queue.port.link));
  });
}

function queuesOf(network: LiveNetwork, flow: Flow): Queue[] {
  return network.isStranded(flow) ? [] : network.view.queues.aggregatesOf(flow).map(({ queue }) => queue);
}
