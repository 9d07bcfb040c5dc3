import type { Analysis } from "../../calculus/analysis.js";
import { type Receiver, receiversOf } from "../../calculus/receiver.js";
import { type Flow, pathsOf } from "../../network/flow.js";
import type { Sla } from "../../network/sla.js";
import type { WorstReceiver } from "../change.js";
import type { LiveNetwork } from "./live-network.js";

/** The highest delay bound that meets both the limit on delay and that on jitter. */
export function allowedDelaySeconds(sla: Sla, { leastDelaySeconds }: Pick<Receiver, "leastDelaySeconds">): number {
  return Math.min(sla.maxDelaySeconds, leastDelaySeconds + (sla.maxJitterSeconds ?? Infinity));
}

/** The place among the flow's paths of the one that comes nearest to a limit of its SLA, or passes one furthest. */
export function worstPathIndexOf(network: LiveNetwork, flow: Flow, { receivers, sla }: Analysis): number {
  if (!flow.otherPaths || network.isStranded(flow)) return 0;
  const delays = receivers.map(({ delaySeconds }) => delaySeconds ?? Infinity);
  if (delays.includes(Infinity)) return delays.indexOf(Infinity);
  // A missed delay is explained before a missed jitter, so it must decide here too.
  const maxJitterSeconds = Math.max(...delays) > sla.maxDelaySeconds ? undefined : sla.maxJitterSeconds;
  const shares = receiversOf(network.view, flow).map(({ leastDelaySeconds }, index) =>
    Math.max(delays[index] / sla.maxDelaySeconds, (delays[index] - leastDelaySeconds) / (maxJitterSeconds ?? Infinity)),
  );
  return shares.indexOf(Math.max(...shares));
}

/** Null for a flow with one path, and for one that is stranded. */
export function worstReceiverOf(network: LiveNetwork, analysis: Analysis): WorstReceiver | null {
  const flow = network.flows.get(analysis.flowName);
  if (!flow?.otherPaths || network.isStranded(flow)) return null;
  const paths = pathsOf(flow);
  const path = paths[worstPathIndexOf(network, flow, analysis)];
  return { path, node: network.view.link(path[path.length - 1]).to, pathCount: paths.length };
}
