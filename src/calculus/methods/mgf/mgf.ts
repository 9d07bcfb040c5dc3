import type { Finding, Method, Question } from "../../method.js";
import { sourceOf } from "../../traffic/source-of.js";
import { backlogMoment, tooCloseToOverload } from "./backlog.js";
import { likenessOf } from "./cohorts.js";
import { whyCyclic } from "./cycles.js";
import { approachesTo, boundDelay, type DelayBound, meanDelaySecondsOf, packetTells } from "./delay.js";
import { splitsFor } from "./path-splits.js";

const OUTWARD = 1 + 1e-13;
/** A smaller probability is reported as this one, and never as zero. */
const LEAST_LOG_PROBABILITY = -690;
const RETUNINGS = 2;

/** Moment generating functions of the sources, on the tree that the network upstream of a flow unfolds into. */
export const mgf: Method = { name: "MGF", coversBuffers: false, evaluate };

function answers(): Map<string, Finding> {
  return new Map();
}

/** Flows that are alike get one answer. A refusal names its flow, and is cheap to repeat. */
function evaluate(question: Question): Finding {
  const { network, flow, pathIndex, sla, detailed } = question;
  const looped = whyCyclic(question);
  if (looped) return { note: looped };
  const known = network.shared(answers);
  const key = JSON.stringify([flow.sources, pathIndex, sla, detailed]) + likenessOf(flow).cohort;
  const finding = known.get(key) ?? bound(question);
  if (!finding.note) known.set(key, finding);
  return finding;
}

function bound(question: Question): Finding {
  const { flow, sla, detailed, propagationSeconds } = question;
  if (sla.violationProbability === 0)
    return { note: `Flow \`${flow.name}\` asks for a worst case, which moments cannot give.` };
  const allSplits = splitsFor(question);
  if (typeof allSplits === "string") return { note: allSplits };
  const splits = allSplits.filter(
    (split) => sla.guarantee !== "PER_PACKET" || sourceOf(flow).isStochastic || !packetTells(split),
  );
  if (splits.length === 0) {
    return {
      note: `Flow \`${flow.name}\` may send only when the random sources of its correlation group are at their worst.`,
    };
  }

  const best = splits
    .flatMap(approachesTo)
    .flatMap((approach) => boundDelay(approach, flow, sla, Math.log(sla.violationProbability)) ?? [])
    .sort((a, b) => a.delaySeconds - b.delaySeconds)
    .at(0);
  if (!best) return { note: tooCloseToOverload(flow) };

  const wantsMean = detailed || sla.maxMeanDelaySeconds !== null;
  // A sum over slots is rounded outward in its probability, and gives whole slots that may equal the SLA.
  const outward = best.approach.slotSeconds > 0 ? 1 : OUTWARD;
  return {
    delaySeconds: (best.delaySeconds + propagationSeconds) * outward,
    meanDelaySeconds: wantsMean ? (Math.min(...splits.map(meanDelaySecondsOf)) + propagationSeconds) * OUTWARD : null,
    parameters: [
      { name: "thetaPerBit", value: best.theta },
      { name: "pathParts", value: best.approach.split.length },
    ],
    ...(detailed && {
      violationProbability: violationProbabilityOf(question, best),
      ...backlogsOf(question),
    }),
  };
}

/** The best θ for a delay is the best θ for the probability there, so each estimate steers the next. */
function violationProbabilityOf({ flow, sla, propagationSeconds }: Question, best: DelayBound): number {
  const seconds = sla.maxDelaySeconds - propagationSeconds;
  let logProbability = Math.min(best.tail.logProbabilityAt(seconds), 0);
  for (let step = 0; step < RETUNINGS && logProbability > LEAST_LOG_PROBABILITY; step++) {
    const retuned = boundDelay(best.approach, flow, sla, logProbability)?.tail.logProbabilityAt(seconds) ?? 0;
    if (!(retuned < logProbability)) break;
    logProbability = retuned;
  }
  return Math.exp(Math.max(logProbability, LEAST_LOG_PROBABILITY));
}

function backlogsOf(question: Question): Finding {
  const bitsAt = (nats: number, inFlightSeconds: number): number | null => {
    const moment = backlogMoment(question, nats, inFlightSeconds);
    return typeof moment === "string" ? null : ((moment.logMgf + nats) / moment.theta) * OUTWARD;
  };
  const { sla, innerPropagationSeconds } = question;
  return {
    backlogBits: bitsAt(-Math.log(sla.violationProbability), innerPropagationSeconds),
    meanBacklogBits: bitsAt(1, 0),
  };
}
