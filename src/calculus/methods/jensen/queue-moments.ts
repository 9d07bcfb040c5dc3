import type { Flow } from "../../../network/flow.js";
import { meanServiceRateBps } from "../../../network/link.js";
import { total } from "../../numerics/total.js";
import { effectiveCapacityBps } from "../../service.js";
import { sourceOf } from "../../traffic/source-of.js";
import { type Line, UNBOUNDED } from "../../traffic/source.js";
import type { OneQueue } from "../one-queue/one-queue.js";
import { type Tally, tallyOf } from "../one-queue/tally.js";
import { largestTheta, ThetaLadder } from "../one-queue/theta-ladder.js";

/** Sets the scale of θ where all traffic is perfectly smooth. */
const SMOOTH_GRAIN_SECONDS = 1e-6;

/** A queue at one θ. Rates are multiplied by θ, and amounts too. */
export interface Moments {
  readonly theta: number;
  readonly capacity: number;
  readonly inOrderRate: number;
  readonly overtakingRate: number;
  readonly bursts: number;
}

export interface QueueMoments {
  readonly keepsOrder: boolean;
  readonly ladder: ThetaLadder<Moments>;
  /** The flow's own part of the sums in `Moments`. */
  lineOf(flow: Flow, theta: number): Line;
}

export function queueMomentsOf(queue: OneQueue): QueueMoments | string {
  const { link, share } = queue;
  const flows = [...queue.inOrder, ...queue.overtaking];
  const unknown = flows.find((flow) => !sourceOf(flow).logMgf);
  if (unknown) return `Nothing is known of the moments of flow \`${unknown.name}\`.`;
  if (total(flows, (flow) => flow.sources * sourceOf(flow).meanRateBps) >= share * meanServiceRateBps(link)) {
    return `Link \`${link.name}\` is overloaded.`;
  }

  const groupSizes = new Map<string | null, number>();
  for (const { correlationGroup: group, sources } of flows)
    groupSizes.set(group, (groupSizes.get(group) ?? 0) + sources);
  // Hölder's inequality, with equal exponents within a correlation group.
  const lineOf = ({ flow, count }: Tally, theta: number): Line => {
    const exponent = flow.correlationGroup === null ? 1 : (groupSizes.get(flow.correlationGroup) ?? 1);
    const { intercept, slope } = sourceOf(flow).logMgf?.over(exponent * theta, 0, Infinity) ?? UNBOUNDED;
    return { intercept: (count * intercept) / exponent, slope: (count * slope) / exponent };
  };
  const [inOrder, overtaking] = [queue.inOrder, queue.overtaking].map((some) => [
    ...tallyOf(some.filter((flow) => flow.correlationGroup === null)),
    ...some.filter((flow) => flow.correlationGroup !== null).map(tallyOfOne),
  ]);

  const momentsAt = (theta: number): Moments | null => {
    const [ahead, passing] = [inOrder, overtaking].map((tallies) => tallies.map((tally) => lineOf(tally, theta)));
    const capacity = theta * share * effectiveCapacityBps(link, share * theta);
    const [inOrderRate, overtakingRate] = [ahead, passing].map((lines) => total(lines, (line) => line.slope));
    const bursts = theta * (queue.extraBits + queue.heldBits) + total([...ahead, ...passing], (line) => line.intercept);
    const isStable = inOrderRate + overtakingRate < capacity && bursts < Infinity;
    return isStable ? { theta, capacity, inOrderRate, overtakingRate, bursts } : null;
  };
  const grainBits = flows.reduce((least, flow) => Math.min(least, sourceOf(flow).grainBits || Infinity), Infinity);
  const scaleBits = grainBits === Infinity ? link.rateBps * SMOOTH_GRAIN_SECONDS : grainBits;
  const topTheta = largestTheta((theta) => momentsAt(theta) !== null, scaleBits, 1e-6);
  return {
    keepsOrder: queue.inOrder.length > 0,
    ladder: new ThetaLadder(topTheta, momentsAt),
    lineOf: (flow, theta) => lineOf(tallyOfOne(flow), theta),
  };
}

function tallyOfOne(flow: Flow): Tally {
  return { flow, count: flow.sources };
}
