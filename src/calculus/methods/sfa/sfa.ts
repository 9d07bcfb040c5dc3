import type { Finding, Method } from "../../method.js";
import { backlogBehind, bucketsOf, sustainedBucketOf } from "../worst-case/arrival-curve.js";
import { unsettledNote, worstCaseObstacles } from "../worst-case/obstacle.js";
import { hopsTo, restOf } from "../worst-case/trunk-graph.js";
import { leastDelaySeconds, promptestService } from "./convolve.js";
import { fifoDelaySeconds } from "./fifo-delay.js";
import { hopCurvesOf } from "./hop-curves.js";

/** Separated flow analysis: the convolution of a flow's leftover curves, tightened where its whole path is FIFO. */
export const sfa: Method = {
  name: "SFA",
  coversBuffers: false,
  evaluate(question): Finding {
    const { network, flow, sla, detailed, propagationSeconds } = question;
    const obstacle = network.shared(worstCaseObstacles).before(question);
    if (obstacle) return { note: obstacle };
    const hops = hopsTo(question);
    const hopCurves = hopCurvesOf(network, hops, sustainedBucketOf(flow), restOf(hops[0].trunk, flow));
    const separatedSeconds = leastDelaySeconds(hopCurves, bucketsOf(flow));
    if (!(separatedSeconds < Infinity)) return { note: unsettledNote(flow) };

    const delaySeconds = Math.min(separatedSeconds, fifoDelaySeconds(network, hops)) + propagationSeconds;
    if (!detailed) return { delaySeconds, meanDelaySeconds: delaySeconds };
    return {
      delaySeconds,
      meanDelaySeconds: delaySeconds,
      backlogBits: backlogBehind(promptestService(hopCurves), question),
      violationProbability: delaySeconds <= sla.maxDelaySeconds ? 0 : null,
      parameters: [{ name: "convolutionDelaySeconds", value: separatedSeconds + propagationSeconds }],
    };
  },
};
