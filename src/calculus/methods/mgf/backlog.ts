import type { Flow } from "../../../network/flow.js";
import type { Receiver } from "../../receiver.js";
import { whyCyclic } from "./cycles.js";
import { type Exponents, slotLengthsFor } from "./exponents.js";
import { unfoldPath } from "./path-splits.js";
import { tune } from "./tuning.js";

const TUNING_WORK = 16_000;

/** ln E exp(theta·B) <= logMgf. */
export interface BacklogMoment {
  readonly theta: number;
  readonly logMgf: number;
}

/**
 * A bound on the MGF of the flow's backlog along its whole path, at the θ that makes (logMgf + nats) / θ least; or a
 * sentence that says why there is none. A packet counts in full until it has left the last link.
 * @param nats −ln ε for a quantile, 1 for the integral of the tail, 0 for Jensen's bound on the mean.
 * @param inFlightSeconds the propagation between its links, to bound the backlog at one instant. With 0, each link is
 * read as much later as it lies downstream, which leaves the mean as it is.
 */
export function backlogMoment(receiver: Receiver, nats: number, inFlightSeconds = 0): BacklogMoment | string {
  const { flow } = receiver;
  const unfoldings = whyCyclic(receiver) ?? unfoldPath(receiver, flow.packetBits);
  if (typeof unfoldings === "string") return unfoldings;
  const momentOf = ({ logFactor, behindSlope, latencySeconds, ownSlope, ownTheta }: Exponents): BacklogMoment => ({
    theta: ownTheta,
    logMgf: logFactor + behindSlope * latencySeconds + ownSlope * inFlightSeconds,
  });
  const bitsOf = ({ theta, logMgf }: BacklogMoment): number => (logMgf + nats) / theta;
  const goal = { cost: (exponents: Exponents) => bitsOf(momentOf(exponents)), freesOwnTheta: true, work: TUNING_WORK };
  const moments = unfoldings
    .flatMap(({ tree }) => slotLengthsFor(tree).map((slotSeconds) => ({ tree, tagged: false, slotSeconds })))
    .flatMap((reading) => tune(reading, goal) ?? [])
    .map(momentOf);
  return moments.sort((a, b) => bitsOf(a) - bitsOf(b)).at(0) ?? tooCloseToOverload(flow);
}

export function tooCloseToOverload(flow: Flow): string {
  return `A link that can delay flow \`${flow.name}\` is too close to overload for any θ to give a bound.`;
}
