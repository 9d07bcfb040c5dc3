import type { Flow } from "../../../network/flow.js";
import type { Finding, Method, Question } from "../../method.js";
import { sourceOf } from "../../traffic/source-of.js";
import { type BacklogMoment, backlogMoment } from "../mgf/backlog.js";
import { preparedForOneQueue } from "../one-queue/one-queue.js";
import { type Moments, type QueueMoments, queueMomentsOf } from "./queue-moments.js";

const OUTWARD = 1 + 1e-9;

type Cost = (moment: BacklogMoment) => number;

const MEAN: Cost = ({ theta, logMgf }) => logMgf / theta;
const INTEGRATED_TAIL: Cost = ({ theta, logMgf }) => Math.exp(logMgf) / theta;

const queuesOf = preparedForOneQueue(queueMomentsOf);

/** Mean backlog by Jensen's inequality, E B <= ln(K) / θ, and mean delay from it by Little's law. */
export const jensen: Method = {
  name: "JENSEN",
  coversBuffers: false,
  evaluate(question: Question): Finding {
    const { flow, sla, detailed, propagationSeconds } = question;
    if (!detailed && sla.maxMeanDelaySeconds === null) return {};
    // Each path takes a search of its own, which is too dear for a figure that nobody asked for.
    if (flow.otherPaths && sla.maxMeanDelaySeconds === null) {
      return { note: "For a flow with several paths it runs only if the SLA limits the mean delay." };
    }
    const moments = bestMoments(question);
    if (typeof moments === "string") return { note: moments };
    const [mean] = moments.toSorted((a, b) => MEAN(a) - MEAN(b));
    const meanBacklogBits = MEAN(mean) * OUTWARD;
    const integratedMeanBacklogBits = Math.min(...moments.map(INTEGRATED_TAIL)) * OUTWARD;

    const obstacle = whyNoMeanDelay(question);
    const delayOf = (bits: number): number | null =>
      obstacle ? null : bits / (flow.sources * sourceOf(flow).meanRateBps) + propagationSeconds;
    return {
      meanBacklogBits,
      integratedMeanBacklogBits,
      meanDelaySeconds: delayOf(meanBacklogBits),
      integratedMeanDelaySeconds: delayOf(integratedMeanBacklogBits),
      note: obstacle ?? "It bounds means, and not tails.",
      parameters: [{ name: "thetaPerBit", value: mean.theta }],
    };
  },
};

/** At least one, and among them the best for each cost that is asked for. Else why there is none. */
function bestMoments(question: Question): BacklogMoment[] | string {
  const { flow, detailed } = question;
  const queues = queuesOf(question);
  if (typeof queues === "string") {
    const moment = backlogMoment(question, 0);
    if (typeof moment === "string") return moment;
    const forIntegral = detailed ? backlogMoment(question, 1) : moment;
    return typeof forIntegral === "string" ? [moment] : [moment, forIntegral];
  }
  const moments = queues.flatMap((queue) => {
    const momentAt = (rung: Moments): BacklogMoment => ({
      theta: rung.theta,
      logMgf: logBacklogMgf(queue, flow, rung),
    });
    return (detailed ? [MEAN, INTEGRATED_TAIL] : [MEAN]).flatMap((cost) => {
      const best = queue.ladder.best((rung) => cost(momentAt(rung)));
      return best ? [momentAt(best.rung)] : [];
    });
  });
  return moments.length > 0 ? moments : `The path of flow \`${flow.name}\` is too close to overload.`;
}

/** Equations (5) and (6) of the paper on average bounds, with bursts, and with classes that overtake a FIFO one. */
function logBacklogMgf(queue: QueueMoments, flow: Flow, moments: Moments): number {
  const { theta, capacity, inOrderRate, overtakingRate, bursts } = moments;
  const anyOrder = bursts + 1 + Math.log(capacity / (capacity - inOrderRate - overtakingRate));
  if (!queue.keepsOrder) return anyOrder;
  const own = queue.lineOf(flow, theta);
  const left = capacity - overtakingRate;
  const share = own.slope / left;
  const fifo = own.intercept - Math.log1p(-share) + share * (anyOrder - own.intercept + Math.log((1 - share) / share));
  return fifo < anyOrder ? fifo : anyOrder;
}

/** Little's law needs the rate that the flow really carries. */
function whyNoMeanDelay({ flow, path }: Question): string | null {
  if (!sourceOf(flow).isStochastic)
    return `Flow \`${flow.name}\` may send below its rate, so its backlog bounds no mean delay.`;
  const lossy = path.find(({ queue }) => queue.bufferBits < Infinity)?.queue.port.link;
  return lossy ? `Link \`${lossy.name}\` may lose packets, so the backlog bounds no mean delay.` : null;
}
