import { pathsOf } from "../network/flow.js";
import type { Sla } from "../network/sla.js";
import type { Analysis } from "./analysis.js";
import type { Bound, HopDelay } from "./bound.js";
import type { NetworkView } from "./network-view.js";
import type { Policy } from "./policy.js";
import type { Receiver } from "./receiver.js";
import { shareOut } from "./share-out.js";

/** Where one receiver stands, given what the methods say. An estimate counts only where no proven bound meets the SLA. */
export function summarize(
  { network, flow, pathIndex, leastDelaySeconds }: Receiver,
  sla: Sla,
  bounds: readonly Bound[],
  policy: Policy,
  exact: boolean,
): Analysis {
  const allowed = bounds.filter(({ method }) => policy.methods.includes(method));
  const proven = standing(
    sla,
    leastDelaySeconds,
    allowed.filter((bound) => bound.proven),
  );
  const { best, meanDelaySeconds, meetsSla, isEstimate } =
    proven.meetsSla || !policy.allowEstimates ? proven : standing(sla, leastDelaySeconds, allowed);
  const delaySeconds = best?.delaySeconds ?? null;
  return {
    flowName: flow.name,
    sla,
    meetsSla,
    delaySeconds,
    method: best?.method ?? null,
    isEstimate,
    marginSeconds: delaySeconds === null ? null : sla.maxDelaySeconds - delaySeconds,
    meanDelaySeconds,
    exact,
    receivers: [{ path: pathsOf(flow)[pathIndex], delaySeconds }],
    jitterSeconds: delaySeconds === null ? null : Math.max(delaySeconds - leastDelaySeconds, 0),
    hops: best ? hopsOf(network, best, allowed) : [],
    bounds,
  };
}

/** Where a flow stands, given where each of its receivers does. Every figure is the worst of theirs. */
export function worstOf(analyses: readonly Analysis[]): Analysis {
  if (analyses.length === 1) return analyses[0];
  const boundsByMethod = analyses[0].bounds.map(({ method: name }) =>
    analyses.flatMap(({ bounds }) => bounds.filter(({ method }) => method === name)),
  );
  return {
    ...slowest(analyses),
    meetsSla: analyses.every(({ meetsSla }) => meetsSla),
    isEstimate: analyses.some(({ isEstimate }) => isEstimate),
    exact: analyses.every(({ exact }) => exact),
    meanDelaySeconds: highest(analyses, "meanDelaySeconds"),
    receivers: analyses.flatMap(({ receivers }) => receivers),
    jitterSeconds: highest(analyses, "jitterSeconds"),
    // A method that was not run for every receiver says nothing of the flow.
    bounds: boundsByMethod.filter((bounds) => bounds.length === analyses.length).map(worstBound),
  };
}

export function worstBound(bounds: readonly Bound[]): Bound {
  return {
    ...slowest(bounds),
    proven: bounds.every(({ proven }) => proven),
    backlogBits: highest(bounds, "backlogBits"),
    violationProbability: highest(bounds, "violationProbability"),
    meanDelaySeconds: highest(bounds, "meanDelaySeconds"),
    meanBacklogBits: highest(bounds, "meanBacklogBits"),
    integratedMeanDelaySeconds: highest(bounds, "integratedMeanDelaySeconds"),
    integratedMeanBacklogBits: highest(bounds, "integratedMeanBacklogBits"),
  };
}

function slowest<T extends { readonly delaySeconds: number | null }>(items: readonly T[]): T {
  return items.reduce((a, b) => ((b.delaySeconds ?? Infinity) > (a.delaySeconds ?? Infinity) ? b : a));
}

function highest<Key extends string>(items: readonly Record<Key, number | null>[], key: Key): number | null {
  const most = items.reduce((sofar, item) => Math.max(sofar, item[key] ?? Infinity), 0);
  return most < Infinity ? most : null;
}

interface Standing {
  readonly best: Bound | null;
  readonly meanDelaySeconds: number | null;
  readonly meetsSla: boolean;
  readonly isEstimate: boolean;
}

function standing(sla: Sla, leastDelaySeconds: number, bounds: readonly Bound[]): Standing {
  const best = lowest(bounds, "delaySeconds");
  const bestMean = lowest(bounds, "meanDelaySeconds");
  const meanDelaySeconds = bestMean?.meanDelaySeconds ?? null;
  const meetsDelay = (best?.delaySeconds ?? Infinity) <= sla.maxDelaySeconds;
  const meetsJitter = (best?.delaySeconds ?? Infinity) - leastDelaySeconds <= (sla.maxJitterSeconds ?? Infinity);
  const meetsMean = (meanDelaySeconds ?? Infinity) <= (sla.maxMeanDelaySeconds ?? Infinity);
  const isEstimate = best?.proven === false || (sla.maxMeanDelaySeconds !== null && bestMean?.proven === false);
  return { best, meanDelaySeconds, meetsSla: meetsDelay && meetsJitter && meetsMean, isEstimate };
}

function lowest(bounds: readonly Bound[], field: "delaySeconds" | "meanDelaySeconds"): Bound | null {
  let best: Bound | null = null;
  for (const bound of bounds) if ((bound[field] ?? Infinity) < (best?.[field] ?? Infinity)) best = bound;
  return best;
}

/** A method that bounds the path as a whole has its delay shared out as the lowest hop-by-hop bound shares its own. */
function hopsOf(network: NetworkView, best: Bound, bounds: readonly Bound[]): readonly HopDelay[] {
  if (best.hops.length > 0) return best.hops;
  const byHop = lowest(
    bounds.filter(({ hops }) => hops.length > 0),
    "delaySeconds",
  );
  return shareOut(network, byHop?.hops ?? [], best.delaySeconds ?? 0);
}
