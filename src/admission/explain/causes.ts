import { formatDataSize, formatRate } from "../../network/quantities/format.js";
import type { AssumedSize, ClassLoad, Judgement, QueueLoad, WorstReceiver } from "../change.js";
import { percent, quote } from "./phrases.js";

const ESCAPE_ONE_QUEUE = "Give the link a scheduler with classes, and the flow a class apart from best effort.";
export const ESCAPE_BEST_EFFORT = "Give the flow a class that is served before best effort, or has a share of its own.";
const FREE_THE_REGULATOR =
  "Make that regulator PER_FLOW, or feed each of its queues from one FIFO queue of a link that regulates too.";

const SURE_RATES: Readonly<Record<ClassLoad["limit"], string>> = {
  idleSlope: "its idle slope",
  share: "its share",
  priority: "what the classes above it leave",
  bestEffort: "what best effort leaves",
};

export function bottleneckSentence(bottleneck: QueueLoad | null): string | null {
  if (!bottleneck) return null;
  const { link, load, ofClass } = bottleneck;
  const sentence = `The bottleneck is ${quote(link)}, ${percent(load)} loaded`;
  if (!ofClass) return `${sentence}.`;
  const { meanTrafficBps, sureRateBps, limit } = ofClass;
  if (limit === "bestEffort" || sureRateBps === 0) return `${sentence}, in ${className(ofClass)}.`;
  return `${sentence}, where ${className(ofClass)} takes ${percent(meanTrafficBps / sureRateBps)} of ${sureRate(ofClass)}.`;
}

/** It begins in lower case. A class can be overloaded on a link that is not. */
export function overloadSentence({ link, load, ofClass }: QueueLoad): string {
  if (!ofClass || (load >= 1 && ofClass.limit !== "idleSlope")) {
    const queue = ofClass ? `its queue for ${className(ofClass)}` : "its queue";
    return `${quote(link)} would be ${percent(load)} loaded, so ${queue} could grow without limit.`;
  }
  const traffic = `${className(ofClass)} of ${quote(link)} would carry ${formatRate(ofClass.meanTrafficBps)}`;
  const rate = `${SURE_RATES[ofClass.limit]} is ${formatRate(ofClass.sureRateBps)}`;
  return `${traffic}, and ${rate}, so its queue could grow without limit.`;
}

/** The cause, and the remedy. */
export function obstacleSentences({ obstacle, bottleneck }: Judgement): string | null {
  if (!obstacle) return null;
  const escape = bottleneck?.ofClass ? ESCAPE_BEST_EFFORT : ESCAPE_ONE_QUEUE;
  return `${obstacle.cause} ${obstacle.isStarved ? escape : FREE_THE_REGULATOR}`;
}

/** @param flowName null for the requested flow. */
export function receiverSentence(receiver: WorstReceiver | null, flowName: string | null = null): string | null {
  if (!receiver) return null;
  const { path, node, pathCount } = receiver;
  const paths = flowName === null ? `its ${pathCount} paths` : `the ${pathCount} paths of ${quote(flowName)}`;
  return `The worst of ${paths} leads ${node === null ? "" : `to ${quote(node)} `}over ${path.map(quote).join(", ")}.`;
}

export function assumedSizeSentence(assumed: AssumedSize | null): string | null {
  if (!assumed) return null;
  const size = formatDataSize(assumed.packetBits);
  if (assumed.matters === "jitter") {
    return `Its jitter takes every packet to be of ${size}: give \`minPacketSize\` if some are smaller.`;
  }
  const cost = `the overhead of ${quote(assumed.link)} adds ${percent(assumed.overheadBits / assumed.packetBits)}`;
  return `It was taken to send ${size} packets, to which ${cost}: give \`minPacketSize\` if all are larger.`;
}

function className({ trafficClass, name }: ClassLoad): string {
  return `class ${trafficClass}${name === null ? "" : ` (${quote(name)})`}`;
}

function sureRate({ limit, sureRateBps }: ClassLoad): string {
  return limit === "priority" ? `the ${formatRate(sureRateBps)} that it is sure of` : SURE_RATES[limit];
}
