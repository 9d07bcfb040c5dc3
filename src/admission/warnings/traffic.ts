import type { Analysis } from "../../calculus/analysis.js";
import type { Queue } from "../../calculus/queues/port.js";
import type { Flow } from "../../network/flow.js";
import { meanServiceRateBps } from "../../network/link.js";
import { formatRate } from "../../network/quantities/format.js";
import { SCHEDULER_RULES } from "../../network/schedulers.js";
import { exceeds, wireRateBps } from "../carrying.js";
import { percentApartFrom, quote } from "../explain/phrases.js";
import { loadOf } from "../state/link-loads.js";
import type { LiveNetwork } from "../state/live-network.js";
import { type BoundOf, oneClockWarning } from "./one-clock.js";

/**
 * What follows from the traffic that a flow meets. It must be in the network, and not stranded.
 * @param boundOf null to leave the other flows' promises out.
 */
export function trafficWarnings(
  network: LiveNetwork,
  flow: Flow,
  analysis: Analysis | null,
  boundOf: BoundOf | null,
): string[] {
  // A flow with a bound has not overloaded a queue that all traffic shares, so most admissions need not add up loads.
  const isBounded = analysis?.meetsSla && network.policy.maxLoad === undefined;
  const queues = network.view.queues
    .aggregatesOf(flow)
    .map(({ queue }) => queue)
    .filter(({ port }) => !isBounded || SCHEDULER_RULES[port.link.scheduler].hasClasses);
  const warnings = [
    loadWarning(network, flow, queues) ?? (flow.sla ? null : shaperWarning(queues)),
    oneClockWarning(network, flow, analysis, boundOf),
  ];
  return warnings.filter((warning) => warning !== null);
}

function loadWarning({ policy }: LiveNetwork, flow: Flow, queues: readonly Queue[]): string | null {
  if (queues.length === 0) return null;
  const [{ port, link, load }] = queues.map(({ port }) => ({ port, ...loadOf(port) })).sort((a, b) => b.load - a.load);
  if (!exceeds(load, 1)) {
    return policy.maxLoad !== undefined && exceeds(load, policy.maxLoad)
      ? `${quote(link)} is ${percentApartFrom(load, policy.maxLoad)} loaded, which is over the policy's \`maxLoad\`.`
      : null;
  }
  // A class that is shielded from an overload is not concerned by one that it did not cause.
  if (flow.sla && exceeds(load - wireRateBps(port.link, flow) / meanServiceRateBps(port.link), 1)) return null;
  const remedy =
    policy.maxLoad === undefined ? " Set the policy's `maxLoad` to reject flows that overload a link." : "";
  return `${quote(link)} is overloaded: it is ${percentApartFrom(load, 1)} loaded, so traffic without an SLA may be delayed without limit, or lost.${remedy}`;
}

function shaperWarning(queues: readonly Queue[]): string | null {
  for (const { port, trafficClass, linkClass, meanTrafficBps } of queues) {
    if (!linkClass?.idleSlopeBps || !exceeds(meanTrafficBps, linkClass.idleSlopeBps)) continue;
    const rates = `it carries ${formatRate(meanTrafficBps)}, and its idle slope is ${formatRate(linkClass.idleSlopeBps)}`;
    return `Class ${trafficClass} of ${quote(port.link.name)} is overloaded: ${rates}, so its traffic may be delayed without limit, or lost.`;
  }
  return null;
}
