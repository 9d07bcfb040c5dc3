import { logOneMinusExp } from "../../numerics/log-space.js";
import { effectiveCapacityBps } from "../../service.js";
import type { Line } from "../../traffic/source.js";
import type { Stage } from "./stages.js";
import type { Term } from "./terms.js";
import type { Tree } from "./tree.js";

/** Covers the rounding in the difference between service and traffic. */
const ROUNDING = 1e-11;

/** How a tree is read. */
export interface Reading {
  readonly tree: Tree;
  /** Whether the sources are as one of the flow's packets sees them. */
  readonly tagged: boolean;
  /** Positive to sum over whole slots; zero to integrate over time. */
  readonly slotSeconds: number;
}

/**
 * P(delay > latencySeconds + d) <= exp(logFactor − behindSlope·d) · P(X₁ + … + Xₙ >= d), where the Xs are independent
 * and exponential with the rates `gaps`, each rounded down to whole slots if there are slots.
 */
export interface Exponents {
  readonly logFactor: number;
  readonly behindSlope: number;
  readonly gaps: readonly number[];
  readonly latencySeconds: number;
  readonly slotSeconds: number;
  /** The θ at which the flow's own traffic enters, and the slope of its Λ there. */
  readonly ownTheta: number;
  readonly ownSlope: number;
}

/** ln of the sum over slots, or the integral over time, of exp(−rate·t). */
export function logTotal(rate: number, slotSeconds: number): number {
  return slotSeconds > 0 ? -logOneMinusExp(-rate * slotSeconds) : -Math.log(rate);
}

/** The values that a reading's `slotSeconds` may take. Slots need a tree in which nothing moves data off their grid. */
export function slotLengthsFor({ slotSeconds, stages, terms }: Tree): number[] {
  const keepsGrid = (stage: Stage): boolean =>
    stage.latencySeconds === 0 && (stage.next === null || stage.link.propagationSeconds === 0);
  const isOnGrid = slotSeconds !== null && stages.every(keepsGrid) && terms.every((term) => term.flow.packetBits === 0);
  return isOnGrid ? [slotSeconds, 0] : [0];
}

/**
 * @param thetas one for each stage, and then a floor for the θ of the flow's own traffic.
 * @returns null if the traffic of some stage outweighs its service.
 */
export function exponentsAt(reading: Reading, thetas: readonly number[]): Exponents | null {
  const { tree, tagged, slotSeconds } = reading;
  const loads = tree.stages.map(() => 0);
  let [logFactor, behindSlope, latencySeconds, ownTheta, ownSlope] = [0, 0, 0, 0, 0];
  for (const term of tree.terms) {
    const isMain = term.isOwn && term.staysBehind;
    let theta = isMain ? thetas[tree.stages.length] : 0;
    for (let i = 0; i < term.stages.length; i++)
      theta = Math.max(theta, term.weights[i] * thetas[term.stages[i].index]);
    const { intercept, slope } = lineOf(term, theta, tagged && term.isOwn);
    logFactor += intercept;
    for (const stage of term.stages) {
      loads[stage.index] += slope;
      if (!term.staysBehind || !stage.ownQueue) logFactor += slope * stage.latencySeconds;
    }
    if (term.staysBehind) behindSlope += slope;
    if (isMain) [ownTheta, ownSlope] = [theta, slope];
  }

  const gaps: number[] = [];
  for (const stage of tree.stages) {
    const { index, link } = stage;
    const theta = thetas[index] * stage.share;
    const service = theta * effectiveCapacityBps(link, theta * tree.serviceOrders[index]);
    const gap = service * (1 - ROUNDING) - loads[index];
    if (!(gap > 0 && gap < Infinity)) return null;
    const price = priceOfStart(reading, stage, thetas[index], service);
    logFactor += theta * stage.withheldBits + logTotal(gap, slotSeconds) - logTotal(price, slotSeconds);
    if (stage.ownQueue) {
      gaps.push(gap);
      latencySeconds += stage.latencySeconds;
    }
  }
  if (!Number.isFinite(logFactor)) return null;
  logFactor = Math.max(logFactor, 0) * (1 + ROUNDING) + ROUNDING;
  return { logFactor, behindSlope, gaps, latencySeconds, slotSeconds, ownTheta, ownSlope };
}

/**
 * Starting a stage a random time before its busy period turns the choice of that start into a density, of at most this
 * many starts a second. The time is drawn on a clock of the offered service, or better of the service that goes unused.
 */
function priceOfStart({ tree, tagged, slotSeconds }: Reading, stage: Stage, theta: number, service: number): number {
  const topRate = theta * stage.share * stage.link.rateBps;
  let price = stage.link.service.kind === "poisson" ? Infinity : topRate;
  if (slotSeconds === 0) price = Math.min(price, Math.E * service);
  else if (stage.feeders.size > 0) return price;
  for (const { meanBps, taggedMeanBps, periodSeconds } of tree.idleness[stage.index]) {
    const natsPerPeriod = slotSeconds > 0 ? 0 : topRate * periodSeconds;
    const evening = natsPerPeriod > 0 ? natsPerPeriod / -Math.expm1(-natsPerPeriod) : 1;
    price = Math.min(price, (theta * (tagged ? taggedMeanBps : meanBps) + ROUNDING * topRate) * evening);
  }
  return price;
}

function lineOf({ logMgf, order, sources }: Term, theta: number, holdsTag: boolean): Line {
  const plain = logMgf.over(order * theta, 0, Infinity);
  const last = holdsTag ? logMgf.taggedOver(order * theta, 0, Infinity) : plain;
  return {
    intercept: ((sources - 1) * plain.intercept + last.intercept) / order,
    slope: ((sources - 1) * plain.slope + last.slope) / order,
  };
}
