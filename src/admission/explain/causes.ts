import { formatDataSize, formatDuration, formatRate } from "../../network/quantities/format.js";
import { exceeds } from "../carrying.js";
import type { AssumedSize, ClassLoad, Excess, Judgement, QueueLoad, WorstReceiver } from "../change.js";
import { durationApartFrom, limit, percent, percentApartFrom, quote } from "./phrases.js";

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
  const { meanTrafficBps, sureRateBps } = ofClass;
  if (ofClass.limit === "bestEffort" || sureRateBps === 0) return `${sentence}, in ${className(ofClass)}.`;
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

/** It begins in lower case. */
export function excessSentence({ link, load, maxLoad, trafficBps, rateBps }: Excess): string {
  const loaded = `${quote(link)} would be ${percentApartFrom(load, maxLoad ?? 1)} loaded`;
  return maxLoad === null
    ? `${loaded}: this flow alone sends ${formatRate(trafficBps)} on average, and the link only ${formatRate(rateBps)}.`
    : `${loaded}, over the policy's \`maxLoad\` of ${Number((100 * maxLoad).toPrecision(12))}%.`;
}

/** Below both of these, a link is no bottleneck: its queueing's share of the bound, and its load. */
const NOTABLE_QUEUEING = 0.25;
const NOTABLE_LOAD = 0.5;

/** False where the requested flow's delay is mostly propagation, or would be too long with no queueing at all. */
export function queueingMatters({ fits, requested, bottleneck, propagationSeconds }: Judgement): boolean {
  const own = requested.at(0);
  if (!own || (own.meetsSla && !fits)) return true;
  const { maxDelaySeconds, maxJitterSeconds } = own.sla;
  if (propagationSeconds >= maxDelaySeconds) return false;
  const delaySeconds = own.delayAtLeastSeconds ?? own.delaySeconds ?? Infinity;
  // Jitter and the mean are then what counts.
  if (delaySeconds <= maxDelaySeconds && (!fits || maxJitterSeconds)) return true;
  const ofClass = bottleneck?.ofClass;
  const load = ofClass ? ofClass.meanTrafficBps / ofClass.sureRateBps : (bottleneck?.load ?? 0);
  return load >= NOTABLE_LOAD || propagationSeconds < (1 - NOTABLE_QUEUEING) * delaySeconds;
}

/** For a requested flow that misses its limit on delay, most of which is gone before any queueing. */
export function propagationSentence({ requested, propagationSeconds }: Judgement): string | null {
  const own = requested.at(0);
  if (!own) return null;
  const most = own.sla.maxDelaySeconds;
  const isLate = (own.delayAtLeastSeconds ?? own.delaySeconds ?? Infinity) > most;
  if (!isLate || propagationSeconds < (1 - NOTABLE_QUEUEING) * most) return null;
  const isAll = !exceeds(most, propagationSeconds);
  const isEqual = isAll && !exceeds(propagationSeconds, most);
  const taken = `Propagation alone takes ${isEqual ? formatDuration(most) : durationApartFrom(propagationSeconds, most)}`;
  return isAll
    ? `${taken}, so only a shorter path or a longer limit can help.`
    : `${taken} of the ${limit(most)}, which leaves ${formatDuration(most - propagationSeconds)} for queueing and sending.`;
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

function sureRate(load: ClassLoad): string {
  return load.limit === "priority" ? `the ${formatRate(load.sureRateBps)} that it is sure of` : SURE_RATES[load.limit];
}
