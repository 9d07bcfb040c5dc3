import type { Flow } from "../network/flow.js";
import type { Sla } from "../network/sla.js";
import type { Analysis } from "./analysis.js";
import type { Bound, MethodName } from "./bound.js";
import type { BudgetSource } from "./budget-source.js";
import type { Finding, Question } from "./method.js";
import { LIFETIME_NOTE } from "./methods/envelope/envelope.js";
import { FlowBounds, type Precision } from "./methods/envelope/flow-bounds.js";
import { worstCaseFinding } from "./methods/tfa/tfa.js";
import type { NetworkView } from "./network-view.js";
import { overflowOf, slaAfter } from "./overflow.js";
import type { Policy } from "./policy.js";
import { type Receiver, receiversOf } from "./receiver.js";
import { toBound, withOverflow } from "./run-method.js";
import { summarize, worstOf } from "./summarize.js";
import { inWholeSlots } from "./whole-slots.js";

/**
 * Where a flow stands by one source of budgets, which at "shared" precision costs a few additions for each hop. These
 * bounds are valid, and no lower than those of a full analysis.
 */
export function analyzeByBudgets(
  network: NetworkView,
  flow: Flow,
  sla: Sla,
  policy: Policy,
  source: BudgetSource,
  precision: Precision = "shared",
): Analysis {
  return worstOf(
    receiversOf(network, flow).map((receiver) => analyzeReceiver(receiver, sla, policy, source, precision)),
  );
}

function analyzeReceiver(
  receiver: Receiver,
  sla: Sla,
  policy: Policy,
  source: BudgetSource,
  precision: Precision,
): Analysis {
  const overflow = overflowOf(receiver, sla, source);
  const question = { ...receiver, sla: slaAfter(overflow, sla), detailed: false };
  const bounds: Bound[] = [];
  const standing = (): Analysis => summarize(receiver, sla, bounds, policy, false);
  const add = (method: MethodName, evaluate: (question: Question) => Finding): void => {
    bounds.push(
      withOverflow(toBound(method, inWholeSlots(question, evaluate)), overflow, sla.guarantee === "PER_PACKET"),
    );
  };
  if (policy.methods.includes("ENVELOPE") && sla.violationProbability > 0) {
    add("ENVELOPE", (asked) => {
      const envelope = new FlowBounds(receiver, [source.ladder()], precision);
      const { delaySeconds, hops } = envelope.delay(asked.sla);
      const needsMean = sla.maxMeanDelaySeconds !== null && delaySeconds < Infinity;
      const meanDelaySeconds = needsMean ? envelope.meanDelaySeconds() : null;
      return { delaySeconds, hops, meanDelaySeconds, note: LIFETIME_NOTE };
    });
    const analysis = standing();
    if (analysis.meetsSla) return analysis;
  }
  if (policy.methods.includes("TFA")) {
    add("TFA", (asked) => worstCaseFinding(source.worstCase(), receiver.path, asked.sla.maxDelaySeconds));
  }
  return standing();
}
