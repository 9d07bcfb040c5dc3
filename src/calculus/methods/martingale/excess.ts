import { total } from "../../numerics/total.js";
import type { Member } from "./members.js";

/** One way to bound what sources send beyond their processes: the small ones average out, and the rest add up. */
export interface Excess {
  /** Sources with an excess up to this average out, if they are independent. */
  readonly smallBits: number;
  readonly worstCaseBits: number;
  /** Of those that average out. */
  readonly squaredRanges: number;
  readonly peakBps: number;
}

/** Each next way counts as small only what is this many times smaller. */
const SIZE_STEP = 4;

/** The last way takes every source at its worst. */
export function excessesOf(members: readonly Member[]): Excess[] {
  const ways: Excess[] = [];
  for (let limitBits = Infinity; ways.at(-1)?.smallBits !== 0;) {
    const small = members.filter((member) => averagesOut(member, limitBits));
    const smallBits = small.reduce((most, member) => Math.max(most, member.excessBits), 0);
    ways.push({
      smallBits,
      worstCaseBits: total(
        members,
        (member) => member.count * (averagesOut(member, smallBits) ? member.excessBiasBits : member.excessBits),
      ),
      squaredRanges: total(small, ({ count, excessRangeBits }) => count * (excessRangeBits ?? 0) ** 2),
      peakBps: total(small, ({ count, process }) => count * process.peakBps),
    });
    limitBits = smallBits / SIZE_STEP;
  }
  return ways;
}

export function averagesOut(member: Member, smallBits: number): boolean {
  return member.excessRangeBits !== null && member.excessBits <= smallBits;
}

/**
 * The small sources' excess over a span s stays within bits + spareBps·s for all s at once, except with the given
 * probability: Hoeffding's inequality on a grid of spans, with the best step.
 */
export function averagedExcess(
  excess: Excess,
  spareBps: number,
  logProbability: number,
): { bits: number; bitsPerNat: number } {
  const deviation = Math.sqrt((excess.squaredRanges / 2) * (Math.log1p(excess.peakBps / spareBps) - logProbability));
  const bitsPerNat = excess.squaredRanges / (4 * deviation);
  return { bits: deviation + bitsPerNat, bitsPerNat };
}
