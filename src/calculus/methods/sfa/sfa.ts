import type { Finding, Method } from "../../method.js";
import { backlogBehind, bucketsOf, sustainedBucketOf } from "../worst-case/arrival-curve.js";
import { unsettledNote, worstCaseObstacles } from "../worst-case/obstacle.js";
import { restOf, trunkGraphOf } from "../worst-case/trunk-graph.js";
import { leastDelaySeconds, promptestService } from "./convolve.js";
import { fifoDelaySeconds } from "./fifo-delay.js";
import { hopCurvesOf } from "./hop-curves.js";

/** Separated flow analysis: the convolution of a flow's leftover curves, tightened where its whole path is FIFO. */
export const sfa: Method = {
  name: "SFA",
  coversBuffers: false,
  evaluate({ network, flow, sla, detailed }): Finding {
    const obstacle = network.shared(worstCaseObstacles).before(flow);
    if (obstacle) return { note: obstacle };
    const trunk = network.shared(trunkGraphOf).trunkOf(flow);
    const hopCurves = hopCurvesOf(network, trunk, sustainedBucketOf(flow), restOf(trunk, flow));
    const separatedSeconds = leastDelaySeconds(hopCurves, bucketsOf(flow));
    if (!(separatedSeconds < Infinity)) return { note: unsettledNote(flow) };

    const propagationSeconds = network.propagationSecondsOf(flow);
    const delaySeconds = Math.min(separatedSeconds, fifoDelaySeconds(network, trunk)) + propagationSeconds;
    if (!detailed) return { delaySeconds, meanDelaySeconds: delaySeconds };
    return {
      delaySeconds,
      meanDelaySeconds: delaySeconds,
      backlogBits: backlogBehind(promptestService(hopCurves), network, flow),
      violationProbability: delaySeconds <= sla.maxDelaySeconds ? 0 : null,
      parameters: [{ name: "convolutionDelaySeconds", value: separatedSeconds + propagationSeconds }],
    };
  },
};
