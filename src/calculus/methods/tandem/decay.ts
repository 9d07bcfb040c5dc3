import type { Flow } from "../../../network/flow.js";
import { meanServiceRateBps } from "../../../network/link.js";
import { RATE_ROUNDING } from "../../numerics/rate-rounding.js";
import { total } from "../../numerics/total.js";
import { effectiveCapacityBps } from "../../service.js";
import { sourceOf } from "../../traffic/source-of.js";
import { tallyOf } from "../one-queue/tally.js";
import { largestTheta } from "../one-queue/theta-ladder.js";
import type { Row } from "./row.js";

/** α(θ) of independent flows together. Cutting a fluid into packets does not change it. */
export function effectiveBandwidthOf(flows: readonly Flow[]): (theta: number) => number {
  const sources = tallyOf(flows).map(({ flow, count }) => ({ process: sourceOf(flow).process(), count }));
  return (theta) => total(sources, ({ process, count }) => count * (process?.tilt(theta).rateBps ?? Infinity));
}

/** θ*: the largest θ at which the through traffic fits what is left of every link. Else why there is none. */
export function decayPerBit({ through, hops }: Row): number | string {
  const meanOf = (flows: readonly Flow[]): number => total(flows, (flow) => flow.sources * sourceOf(flow).meanRateBps);
  const meanThroughBps = meanOf(through);
  const overloaded = hops.find(({ link, cross }) => meanThroughBps + meanOf(cross) >= meanServiceRateBps(link));
  if (overloaded) return `Link \`${overloaded.link.name}\` is overloaded.`;

  const throughAt = effectiveBandwidthOf(through);
  const leftovers = hops.map(({ link, cross }) => {
    const crossAt = effectiveBandwidthOf(cross);
    return (theta: number): number => effectiveCapacityBps(link, theta) * (1 - RATE_ROUNDING) - crossAt(theta);
  });
  const fits = (theta: number): boolean => {
    const rateBps = throughAt(theta);
    return leftovers.every((leftover) => rateBps <= leftover(theta));
  };
  const grainBits = through.reduce((least, flow) => Math.min(least, sourceOf(flow).grainBits), Infinity);
  const theta = largestTheta(fits, grainBits, 1e-12);
  return theta > 0 ? theta : `The row that starts at link \`${hops[0].link.name}\` is too close to overload.`;
}
