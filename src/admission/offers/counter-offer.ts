import { sourceOf } from "../../calculus/traffic/source-of.js";
import { counted } from "../../network/counted.js";
import type { Flow, FlowRequest } from "../../network/flow.js";
import { formatDuration, formatRate } from "../../network/quantities/format.js";
import { toTrafficInput, type Traffic, TRAFFIC_MODELS } from "../../network/traffic.js";
import type { CounterOffer, Decision } from "../decision.js";
import type { JudgedPath } from "../explain/decision.js";
import type { NetworkState } from "../network-state.js";
import { placementsOf } from "../placements.js";
import { figureAt, largestWhole, stepAtOrAbove, STEPS_PER_DECADE } from "./search.js";

/** Less than a thousandth of the requested rate is no offer. */
const RATE_STEPS = 3 * STEPS_PER_DECADE;

/** The figure of an analysis that each limit of an SLA is held against. */
const LIMITED = { maxDelaySeconds: "delaySeconds", maxJitterSeconds: "jitterSeconds" } as const;

/** Whether the request, so amended, would be admitted. It is routed afresh, since less traffic can take thinner links. */
type Fits = (amendment: Partial<Flow>) => boolean;

/** Adds to a rejection what would be admitted instead. Every figure that it offers was judged to fit. */
export function withCounterOffer(
  decision: Decision,
  state: NetworkState,
  request: FlowRequest,
  tried: readonly JudgedPath[],
): Decision {
  const fits: Fits = (amendment) => {
    for (const flow of placementsOf(state, { ...request, ...amendment }))
      if (state.fits({ setFlows: [flow] })) return true;
    return false;
  };
  const [{ flow }] = tried;
  const traffic = fastestTraffic(flow, fits);
  const counterOffer: CounterOffer = {
    sources: largestWhole((sources) => fits({ sources }), 1, flow.sources - 1),
    traffic: traffic && toTrafficInput(traffic),
    rateBps: traffic && sourceOf({ ...flow, traffic }).meanRateBps,
    maxDelaySeconds: tightestLimit("maxDelaySeconds", tried, fits),
    ...(flow.sla?.maxJitterSeconds && { maxJitterSeconds: tightestLimit("maxJitterSeconds", tried, fits) }),
  };
  return { ...decision, counterOffer, explanation: `${decision.explanation} ${describe(counterOffer, flow)}` };
}

function fastestTraffic(flow: Flow, fits: Fits): Traffic | null {
  const throttle = TRAFFIC_MODELS[flow.traffic.kind].throttle(flow.traffic);
  const requested = stepAtOrAbove(throttle.requested);
  const trafficAt = (step: number): Traffic => throttle.at(figureAt(step));
  const step = largestWhole((step) => fits({ traffic: trafficAt(step) }), requested - RATE_STEPS, requested - 1);
  return step === null ? null : trafficAt(step);
}

function tightestLimit(limit: keyof typeof LIMITED, tried: readonly JudgedPath[], fits: Fits): number | null {
  const { sla } = tried[0].flow;
  const boundsSeconds = tried
    .filter(({ judgement }) => judgement.conflicts.length === 0)
    .flatMap(({ judgement }) => judgement.requested.at(0)?.[LIMITED[limit]] ?? []);
  if (!sla || boundsSeconds.length === 0) return null;
  // A bound within a hair of its SLA may go either way, so the next figures up are tried too.
  const step = stepAtOrAbove(Math.max(sla[limit] ?? 0, Math.min(...boundsSeconds)));
  const figures = [step, step + 1, step + 2].map(figureAt);
  return figures.find((seconds) => fits({ sla: { ...sla, [limit]: seconds } })) ?? null;
}

function describe({ sources, rateBps, maxDelaySeconds, maxJitterSeconds }: CounterOffer, flow: Flow): string {
  const options = [
    sources !== null && counted(sources, "source"),
    rateBps !== null && `a mean rate of ${formatRate(rateBps)}${flow.sources > 1 ? " for each source" : ""}`,
    maxDelaySeconds !== null && `a delay limit of ${formatDuration(maxDelaySeconds)}`,
    maxJitterSeconds && `a jitter limit of ${formatDuration(maxJitterSeconds)}`,
  ].filter(Boolean);
  const limits = flow.sla?.maxJitterSeconds ? "delay or jitter" : "delay";
  if (options.length === 0) return `Neither a lower rate, fewer sources nor a longer ${limits} limit alone would fit.`;
  return `It would fit with ${options.join(", or with ")}.`;
}
