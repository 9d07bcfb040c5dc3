import { RATE_ROUNDING } from "../../numerics/rate-rounding.js";
import { ThetaLadder } from "../one-queue/theta-ladder.js";
import { correlatedPart } from "./correlated-part.js";
import { independentPart } from "./independent-part.js";
import type { Member } from "./members.js";
import { meanRateBpsOf, type Part, type Tail, thetaWithin } from "./part.js";

/**
 * How much of the rate that the first part leaves may go to the others. The rest averages out the excess, and drains
 * the queue faster. The same shares are tried on every queue, so that a further flow cannot open a better choice.
 */
const SIDE_SHARES = [0.97, 0.7, 0.3];
const SIDE_TOLERANCE = 1e-5;

/** One division of a queue's rate among its parts. */
export interface Division {
  readonly tails: readonly Tail[];
  /** Left for the excess of packets and bursts to average out against. */
  readonly spareBps: number;
  /** The rate at which waiting data gains on the queue. */
  readonly drainBps: number;
}

/** Divisions to choose from, by the θ of the first part. */
export type Divisions = ThetaLadder<Division>;

/**
 * Keeping all independent members together multiplexes best. But memoryless ones make the queue grow in every state,
 * which ruins the prefactor of many modulated sources, so the two kinds are also tried apart.
 */
export function choicesFor(members: readonly Member[]): Divisions[] {
  const random = members.filter(({ process }) => process.kind !== "steady");
  const independent = random.filter((member) => !member.correlated);
  const correlated = random.filter((member) => member.correlated);
  const modulated = independent.filter(({ process }) => process.kind === "modulated");
  const memoryless = independent.filter(({ process }) => process.kind === "memoryless");
  const groupings = [
    [independent],
    ...(modulated.length > 0 && memoryless.length > 0 ? [[modulated, memoryless]] : []),
  ];
  return groupings.flatMap((grouping) => {
    const parts = [...grouping.map(independentPart), correlatedPart(correlated)].filter(
      (part) => part.members.length > 0,
    );
    return (parts.length > 1 ? SIDE_SHARES : [0]).map((sideShare) => divisionsOf(members, parts, sideShare));
  });
}

function divisionsOf(members: readonly Member[], parts: readonly Part[], sideShare: number): Divisions {
  const steady = members.filter(({ process }) => process.kind === "steady");
  const capacityBps = -meanRateBpsOf(steady);
  const steadyDrainBps = -meanRateBpsOf(steady.filter((member) => member.overtakes));
  if (parts.length === 0)
    return new ThetaLadder(1, () => ({ tails: [], spareBps: capacityBps, drainBps: steadyDrainBps }));

  const [first, ...sides] = parts;
  const serviceBps = -meanRateBpsOf(members.filter(({ process }) => process.meanRateBps < 0));
  const firstCapacityBps =
    capacityBps - RATE_ROUNDING * serviceBps - meanRateBpsOf(sides.flatMap((side) => side.members));
  const averages = members.some((member) => member.excessRangeBits !== null);

  return new ThetaLadder(thetaWithin(first, firstCapacityBps), (theta) => {
    const freeBps = firstCapacityBps - first.rateAt(theta);
    if (!(freeBps >= 0)) return null;
    const sideBps = (freeBps * sideShare) / sides.length;
    const sideThetas = sides.map((side) => thetaWithin(side, meanRateBpsOf(side.members) + sideBps, SIDE_TOLERANCE));
    if (sideThetas.includes(0)) return null;
    const spareBps = freeBps * (1 - sideShare);
    const tails = [
      first.tailAt(theta, averages ? 0 : spareBps),
      ...sides.map((side, i) => side.tailAt(sideThetas[i], 0)),
    ];
    return { tails, spareBps, drainBps: tails.reduce((rate, tail) => rate - tail.overtakingBps, steadyDrainBps) };
  });
}
