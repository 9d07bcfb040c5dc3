import type { Flow } from "../network/flow.js";
import type { ViolationCurve } from "./analysis.js";
import { slaOf } from "./analyze.js";
import { METHODS } from "./methods/index.js";
import type { NetworkView } from "./network-view.js";
import type { Policy } from "./policy.js";
import { receiversOf } from "./receiver.js";
import { runMethod } from "./run-method.js";
import { worstBound } from "./summarize.js";

const PROBABILITIES = [1e-1, 1e-2, 1e-3, 1e-6, 1e-9, 1e-12];

/** Each method's quantiles under the flow's kind of guarantee, its own probability among them. */
export function violationCurves(network: NetworkView, flow: Flow, policy: Policy): ViolationCurve[] {
  const sla = slaOf(flow);
  const receivers = receiversOf(network, flow);
  const probabilities = [...new Set([...PROBABILITIES, sla.violationProbability])]
    .filter((p) => p > 0)
    .sort((a, b) => b - a);
  const curves = METHODS.filter(({ name }) => policy.methods.includes(name)).map((method) => {
    const bounds = probabilities.map((violationProbability) => {
      const asked = { ...sla, violationProbability, maxMeanDelaySeconds: null };
      return worstBound(receivers.map((receiver) => runMethod(method, { ...receiver, sla: asked, detailed: false })));
    });
    const points = bounds.flatMap(({ delaySeconds }, i) =>
      delaySeconds === null ? [] : [{ delaySeconds, violationProbability: probabilities[i] }],
    );
    const proven = bounds.every((bound) => bound.proven || bound.delaySeconds === null);
    return { method: method.name, proven, points: points.sort((a, b) => a.delaySeconds - b.delaySeconds) };
  });
  return curves.filter(({ points }) => points.length > 0);
}
