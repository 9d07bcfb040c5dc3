import type { Sla } from "../../../network/sla.js";
import type { Finding, Method } from "../../method.js";
import { type Obstacle, whyUnbounded } from "../../queues/why-unbounded.js";
import { sourceOf } from "../../traffic/source-of.js";
import { laddersOf, SHARED_HOPS } from "./budgets.js";
import { FlowBounds } from "./flow-bounds.js";

// The proof is in docs/methods/envelope.md. From one queue up to a flow, its steps are in:
//   arrivals.ts       what each input brings in a window, in terms of its sources (correlation.ts for groups)
//   band.ts           Chernoff's bound on a band of window lengths, and band-search.ts for the bands and their θ
//   queue-bound.ts    the delay or backlog that one queue keeps, and running-bound.ts for keeping it up as flows come
//   budgets.ts        such bounds for all queues at once
//   flow-bounds.ts    a flow's delay from them, for the event of late-event.ts

export const LIFETIME_NOTE = "Holds for ten years from an empty network.";
/** Each further probability takes a solution of the whole network, so only small networks get them unasked. */
const MAX_FLOW_HOPS_FOR_EXTRAS = 400;
const LAST_DECADE = 18;

const LACK_OF_LOG_MGF: Obstacle = {
  ofLink: ({ name, service }) =>
    service.kind === "ebl" ? `Link \`${name}\` has ebl service, whose moments are unknown.` : null,
  inAggregate: (aggregate) => !aggregate.traffic.summary.hasLogMgf,
  ofFlow: (flow) =>
    sourceOf(flow).logMgf ? null : `Flow \`${flow.name}\` has ${flow.traffic.kind} traffic, whose moments are unknown.`,
  rateBps: (aggregate) => aggregate.traffic.summary.meanRateBps,
  overload: "is overloaded",
};

export const envelope: Method = {
  name: "ENVELOPE",
  coversBuffers: false,
  coversOverhead: true,
  evaluate(question): Finding {
    const { network, flow, path, sla, detailed, exhaustive } = question;
    if (sla.violationProbability === 0) return { note: "It needs a violation probability above zero." };
    const bounds = new FlowBounds(question, laddersOf(network), "own");
    const backing = bounds.backings(sla).at(0);
    if (!backing) {
      const { correlationGroup } = flow;
      return {
        note:
          correlationGroup === null
            ? "The violation probability is too small for it."
            : `In group \`${correlationGroup}\` the flow may send only when a random source is at its worst.`,
      };
    }
    const delay = bounds.delay(sla);
    if (delay.delaySeconds === Infinity)
      return {
        note: whyUnbounded(
          path,
          path.some(({ lastRegulated }) => lastRegulated) ? backing.budgets.far : backing.budgets.near,
          LACK_OF_LOG_MGF,
        ),
      };
    const extras = exhaustive && path.length <= SHARED_HOPS && network.flowHops <= MAX_FLOW_HOPS_FOR_EXTRAS;
    return {
      ...delay,
      note: LIFETIME_NOTE,
      backlogBits: detailed ? bounds.backlogBits(sla) : null,
      meanDelaySeconds: extras || sla.maxMeanDelaySeconds !== null ? bounds.meanDelaySeconds() : null,
      violationProbability: extras
        ? leastDecadeWithin(bounds, sla, delay.delaySeconds)
        : delay.delaySeconds <= sla.maxDelaySeconds
          ? sla.violationProbability
          : null,
    };
  },
};

/** The least power of ten whose quantile is within the SLA's delay, or the SLA's own probability if that is lower and met. */
function leastDecadeWithin(bounds: FlowBounds, sla: Sla, delaySeconds: number): number {
  const isMet = (decade: number): boolean =>
    bounds.delay({ ...sla, violationProbability: 10 ** -decade }).delaySeconds <= sla.maxDelaySeconds;
  let [met, missed] = [0, LAST_DECADE + 1];
  for (let decade = missed - 1; missed - met > 1; decade = Math.floor((met + missed) / 2)) {
    if (isMet(decade)) met = decade;
    else missed = decade;
  }
  return Math.min(10 ** -met, delaySeconds <= sla.maxDelaySeconds ? sla.violationProbability : 1);
}
