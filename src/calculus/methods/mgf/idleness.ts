import { meanServiceRateBps } from "../../../network/link.js";
import { hasConstantService } from "../../service.js";
import { sourceOf } from "../../traffic/source-of.js";
import type { Stage } from "./stages.js";
import type { Term } from "./terms.js";

/** A stage's service as it would go unused if only some of the sources that start there fed it. */
export interface Idleness {
  readonly meanBps: number;
  /** The same without the source that sent the packet in question. */
  readonly taggedMeanBps: number;
  /** The slot with which its mean varies, or 0. */
  readonly periodSeconds: number;
}

/** With and without the slotted sources, since they make it periodic. The stage's service must appear only once. */
export function idlenessOf(stage: Stage, starting: readonly Term[]): Idleness[] {
  const { link } = stage;
  const usable = starting.filter((term) => term.order === 1 && sourceOf(term.flow).isAssociated);
  const servicePeriod = link.service.kind === "slotted" && !hasConstantService(link) ? link.service.slotSeconds : 0;
  const periodOf = ({ flow }: Term): number => sourceOf(flow).slotSeconds ?? 0;
  const periods = servicePeriod > 0 || link.service.kind === "poisson" ? [servicePeriod] : [0, ...usable.map(periodOf)];
  return [...new Set(periods)].map((periodSeconds) => {
    let [meanBps, tagBps] = [stage.share * meanServiceRateBps(link), 0];
    for (const term of usable) {
      if (periodOf(term) !== 0 && periodOf(term) !== periodSeconds) continue;
      const { meanRateBps, isPoisson } = sourceOf(term.flow);
      const weight = term.weights[term.weights.length - 1];
      meanBps -= weight * term.sources * meanRateBps;
      // A Poisson packet sees its stationary source beside itself.
      if (term.isOwn && !isPoisson) tagBps = weight * meanRateBps;
    }
    return { meanBps, taggedMeanBps: meanBps + tagBps, periodSeconds };
  });
}
