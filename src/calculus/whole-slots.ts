import type { Finding, Question } from "./method.js";
import { shareOut } from "./share-out.js";
import { sourceOf } from "./traffic/source-of.js";

/** In slots. It keeps a bound that was rounded outward from losing a whole slot. */
const ROUNDING = 1e-6;

/**
 * Where all traffic and service share one slot, a virtual delay is a whole number of slots. This rounds whenever the
 * flow itself is slotted, which covers that case and does not let its bound rise when another flow leaves.
 */
export function inWholeSlots(question: Question, evaluate: (question: Question) => Finding): Finding {
  const { network, flow, sla, propagationSeconds: fixedSeconds } = question;
  const { slotSeconds } = sourceOf(flow);
  if (sla.guarantee !== "PER_INSTANT" || slotSeconds === undefined) return evaluate(question);
  const slotsIn = (seconds: number): number => (seconds - fixedSeconds) / slotSeconds;
  const allowedSeconds = fixedSeconds + slotSeconds * Math.floor(slotsIn(sla.maxDelaySeconds) + ROUNDING);
  const finding = evaluate({
    ...question,
    sla: { ...sla, maxDelaySeconds: Math.min(allowedSeconds, sla.maxDelaySeconds) },
  });
  if (finding.delaySeconds == null) return finding;
  const rounded = fixedSeconds + slotSeconds * Math.ceil(slotsIn(finding.delaySeconds) - ROUNDING);
  const delaySeconds = Math.max(rounded, finding.delaySeconds);
  const hasHops = finding.hops && delaySeconds < Infinity;
  return { ...finding, delaySeconds, hops: hasHops ? shareOut(network, finding.hops, delaySeconds) : [] };
}
