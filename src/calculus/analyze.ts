import { type Flow, pathsOf } from "../network/flow.js";
import { InputError } from "../network/input-error.js";
import type { Network } from "../network/network.js";
import type { Sla } from "../network/sla.js";
import type { Analysis } from "./analysis.js";
import type { Bound } from "./bound.js";
import { METHODS } from "./methods/index.js";
import { NetworkView } from "./network-view.js";
import { DEFAULT_POLICY, type Policy } from "./policy.js";
import { receiversOf } from "./receiver.js";
import { runMethod, toBound } from "./run-method.js";
import { summarize, worstOf } from "./summarize.js";

const NOT_IN_POLICY = "The topology's policy leaves this method out.";

/** For the named flows, else for all that have an SLA. */
export function analyzeNetwork(
  network: Network,
  flowNames?: readonly string[] | null,
  policy: Policy = DEFAULT_POLICY,
): Analysis[] {
  const view = new NetworkView(network.links, network.flows);
  const flows =
    flowNames?.map((name, i) => flowWithSla(view, name, ["flows", String(i)])) ??
    network.flows.filter(({ sla }) => sla);
  return flows.map((flow) => analyzeFlow(view, flow, policy));
}

/** How many figures to work out: those that a verdict needs, also those that come cheaply, or all. */
export type Depth = "lean" | "detailed" | "exhaustive";

/** Runs every method that the policy allows. */
export function analyzeFlow(network: NetworkView, flow: Flow, policy: Policy, depth: Depth = "exhaustive"): Analysis {
  const asked = { sla: slaOf(flow), detailed: depth !== "lean", exhaustive: depth === "exhaustive" };
  const analyses = receiversOf(network, flow).map((receiver) => {
    const bounds = METHODS.map((method) =>
      policy.methods.includes(method.name)
        ? runMethod(method, { ...receiver, ...asked })
        : toBound(method.name, { note: NOT_IN_POLICY }),
    );
    return summarize(receiver, asked.sla, bounds, policy, true);
  });
  return worstOf(analyses);
}

/** Reaches the same verdict as `analyzeFlow`, but stops at the first method with which the SLA is met. */
export function analyzeUntilMet(network: NetworkView, flow: Flow, policy: Policy): Analysis {
  const sla = slaOf(flow);
  const allowed = METHODS.filter(({ name }) => policy.methods.includes(name));
  const analyses = receiversOf(network, flow).map((receiver) => {
    const bounds: Bound[] = [];
    for (const method of allowed) {
      bounds.push(runMethod(method, { ...receiver, sla, detailed: false }));
      const sofar = summarize(receiver, sla, bounds, policy, false);
      if (sofar.meetsSla && !sofar.isEstimate) break;
    }
    return summarize(receiver, sla, bounds, policy, bounds.length === allowed.length);
  });
  return withSkipped(worstOf(analyses), policy, "Not run: another method had already met the SLA.");
}

/** For a flow that no method can be asked about. */
export function withoutBound(flow: Flow, policy: Policy, note: string): Analysis {
  const none = { delaySeconds: null, method: null, marginSeconds: null, meanDelaySeconds: null, jitterSeconds: null };
  const receivers = pathsOf(flow).map((path) => ({ path, delaySeconds: null }));
  const flags = { meetsSla: false, isEstimate: false, exact: true };
  return withSkipped(
    { flowName: flow.name, sla: slaOf(flow), ...flags, ...none, receivers, hops: [], bounds: [] },
    policy,
    note,
  );
}

/** Lists the methods that were not run, with the reason. */
export function withSkipped(analysis: Analysis, policy: Policy, note: string): Analysis {
  const bounds = METHODS.map(
    ({ name }) =>
      analysis.bounds.find(({ method }) => method === name) ??
      toBound(name, { note: policy.methods.includes(name) ? note : NOT_IN_POLICY }),
  );
  return { ...analysis, bounds };
}

export function slaOf(flow: Flow): Sla {
  if (!flow.sla)
    throw new InputError(`Flow "${flow.name}" has no SLA, so there is no probability to bound its delay at.`);
  return flow.sla;
}

function flowWithSla(network: NetworkView, name: string, field: readonly string[]): Flow {
  const flow = network.flows.get(name);
  if (!flow) throw new InputError(`${field.join(".")}: the network has no flow "${name}".`, field, "NOT_FOUND");
  if (!flow.sla) throw new InputError(`${field.join(".")}: flow "${name}" has no SLA to be analysed against.`, field);
  return flow;
}
