import { logOneMinusExp } from "../../numerics/log-space.js";
import { total } from "../../numerics/total.js";
import type { Division } from "./divisions.js";
import { averagedExcess, averagesOut, type Excess } from "./excess.js";
import type { Viewpoint } from "./part.js";

/** An amount of work that is exceeded with at most some probability ε, and with at most ε·e^{−n} once n · bitsPerNat is added. */
export interface Level {
  readonly bits: number;
  readonly bitsPerNat: number;
}

/** Where the excess's scale is read, only to share the probability. */
const TYPICAL_LOG_PROBABILITY = -10;

interface Risk {
  readonly logPrefactor: number;
  readonly bitsPerNat: number;
  readonly level: (logProbability: number) => Level;
}

/** Turns the risks of a queue into amounts of work that add up. */
export type Reading = (risks: Risk[]) => Level[];

/** The least work for all parts and the excess together, over the ways to bound the excess. */
export function levelOf(division: Division, excesses: readonly Excess[], viewpoint: Viewpoint, read: Reading): Level {
  const parts = division.tails.flatMap((tail): Risk[] => {
    const logPrefactor = tail.logPrefactor(viewpoint);
    const bitsPerNat = 1 / tail.theta;
    const level = (logShare: number): Level => ({
      bits: (tail.leastNats + Math.max(logPrefactor - logShare, 0)) * bitsPerNat,
      bitsPerNat,
    });
    return logPrefactor === -Infinity ? [] : [{ logPrefactor, bitsPerNat, level }];
  });
  let lowest: Level = { bits: Infinity, bitsPerNat: 0 };
  for (const excess of excesses) {
    const risks = [...parts];
    if (excess.squaredRanges > 0) {
      if (!(division.spareBps > 0)) continue;
      const level = (logShare: number): Level => averagedExcess(excess, division.spareBps, logShare);
      risks.push({ logPrefactor: Infinity, bitsPerNat: level(TYPICAL_LOG_PROBABILITY).bitsPerNat, level });
    }
    const { tagged } = viewpoint;
    const taggedBits = tagged && averagesOut(tagged, excess.smallBits) ? tagged.excessBits : 0;
    const levels = read(risks);
    const bits = excess.worstCaseBits + taggedBits + total(levels, (level) => level.bits);
    if (bits < lowest.bits) lowest = { bits, bitsPerNat: total(levels, (level) => level.bitsPerNat) };
  }
  return lowest;
}

/** Levels that all hold, except with this probability. */
export function quantileReading(logProbability: number): Reading {
  return (risks) => shareProbability(risks, logProbability);
}

/**
 * The integrals of the tails.
 * @param isSum whether the measure is a sum of one variable for each risk. If not, only the union of the tails bounds it.
 */
export function meanReading(isSum: boolean): Reading {
  const integral = ({ bits, bitsPerNat }: Level, logProbability: number): Level => ({
    bits: bits + bitsPerNat * Math.exp(logProbability),
    bitsPerNat,
  });
  return (risks) =>
    isSum || risks.length === 1
      ? risks.map(({ level, logPrefactor }) => integral(level(Math.min(logPrefactor, 0)), Math.min(logPrefactor, 0)))
      : shareProbability(risks, 0).map((level) => integral(level, 0));
}

/** Water-filling: each takes a share in proportion to its scale, but no more than its prefactor, where its level is least. */
function shareProbability(risks: Risk[], logProbability: number): Level[] {
  if (risks.length === 1) return [risks[0].level(logProbability)];
  risks.sort((a, b) => a.logPrefactor - Math.log(a.bitsPerNat) - (b.logPrefactor - Math.log(b.bitsPerNat)));
  let logLeft = logProbability;
  return risks.map((risk, index) => {
    const laterBits = total(risks.slice(index + 1), (later) => later.bitsPerNat);
    const logFair = logLeft - Math.log1p(laterBits / risk.bitsPerNat);
    const isCapped = risk.logPrefactor < logFair;
    logLeft += isCapped ? logOneMinusExp(risk.logPrefactor - logLeft) : -Math.log1p(risk.bitsPerNat / laterBits);
    return risk.level(isCapped ? risk.logPrefactor : logFair);
  });
}
