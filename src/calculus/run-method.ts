import type { Bound, MethodName } from "./bound.js";
import { exactBudgets } from "./budget-source.js";
import type { Finding, Method, Question } from "./method.js";
import { NO_OVERFLOW, type Overflow, overflowOf, slaAfter } from "./overflow.js";
import { withUniformFraming } from "./uniform-framing.js";
import { inWholeSlots } from "./whole-slots.js";

/** Runs a method, with finite buffers and overhead accounted for. */
export function runMethod(method: Method, question: Question): Bound {
  const { network, sla } = question;
  const overflow = method.coversBuffers ? NO_OVERFLOW : overflowOf(question, sla, exactBudgets(network));
  const asked = {
    ...question,
    ...(!method.coversOverhead && withUniformFraming(question)),
    sla: slaAfter(overflow, sla),
  };
  const finding = inWholeSlots(asked, (inSlots) => method.evaluate(inSlots));
  return withOverflow(toBound(method.name, finding), overflow, sla.guarantee === "PER_PACKET");
}

export function toBound(method: MethodName, finding: Finding): Bound {
  const delaySeconds = figure(finding.delaySeconds);
  const violationProbability = figure(finding.violationProbability);
  return {
    method,
    proven: finding.proven ?? true,
    delaySeconds,
    backlogBits: figure(finding.backlogBits),
    violationProbability: violationProbability === null ? null : Math.min(violationProbability, 1),
    meanDelaySeconds: figure(finding.meanDelaySeconds),
    meanBacklogBits: figure(finding.meanBacklogBits),
    integratedMeanDelaySeconds: figure(finding.integratedMeanDelaySeconds),
    integratedMeanBacklogBits: figure(finding.integratedMeanBacklogBits),
    note: finding.note ?? null,
    overflowingLink: finding.overflowingLink ?? null,
    parameters: finding.parameters?.filter(({ value }) => Number.isFinite(value)) ?? [],
    hops: delaySeconds === null ? [] : (finding.hops ?? []),
    coefficients: finding.coefficients ?? null,
    residualService: finding.residualService ?? null,
  };
}

/** Adds the chance of loss to a bound on the packets that get through. Their mean needs that chance for each packet. */
export function withOverflow(bound: Bound, overflow: Overflow, isPerPacket: boolean): Bound {
  if (overflow.probability === 0 && overflow.link === null) return bound;
  const { method, proven, delaySeconds, violationProbability, meanDelaySeconds } = bound;
  if (overflow.link !== null) {
    if (delaySeconds === null) return toBound(method, { proven, note: bound.note });
    const note = `The buffer of \`${overflow.link}\` may overflow more often than the SLA allows.`;
    return toBound(method, { proven, note, overflowingLink: overflow.link });
  }
  return {
    ...bound,
    violationProbability:
      violationProbability === null ? null : Math.min(violationProbability + overflow.probability, 1),
    meanDelaySeconds: meanDelaySeconds !== null && isPerPacket ? meanDelaySeconds / (1 - overflow.probability) : null,
    integratedMeanDelaySeconds: null,
  };
}

function figure(value: number | null | undefined): number | null {
  return value != null && value >= 0 && value < Infinity ? value : null;
}
