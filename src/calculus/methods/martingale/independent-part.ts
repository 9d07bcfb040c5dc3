import { logAddExp } from "../../numerics/log-space.js";
import { total } from "../../numerics/total.js";
import type { Tilt } from "../../traffic/process.js";
import { type Choice, leastLogWeight, leastLogWeightAbove } from "./knapsack.js";
import type { Member } from "./members.js";
import type { Part, Tail } from "./part.js";

/** A state whose rate ties with the queue's, within rounding, does not make it grow. */
const TIE = 1e-13;

interface Tilted {
  readonly member: Member;
  readonly tilt: Tilt;
}

/** Independent members, whose supermartingales multiply. It is stopped where the work first passes a level. */
export function independentPart(members: readonly Member[]): Part {
  // Work that is linear within common slots first passes a level at the end of one.
  const aligned = members.every(({ process }) => process.slotSeconds === members[0].process.slotSeconds);
  const jumps = members.some(({ process }) => process.peakBps === Infinity);
  const included = new Set(members);

  const tailAt = (theta: number, slackBps: number): Tail => {
    const tilted = members.map((member) => ({ member, tilt: member.process.tilt(theta) }));
    const overtaking = tilted.filter(({ member }) => member.overtakes);
    const choices = tilted.map((one) => choiceOf(one, theta, aligned));
    const roundingBps = TIE * (slackBps + total(tilted, (one) => Math.abs(rateOf(one))));
    const logAny = -leastLogWeight(choices);
    const logGrowing = jumps ? logAny : -leastLogWeightAbove(choices, total(tilted, rateOf) + slackBps + roundingBps);
    const logOvershoot = tilted.reduce((most, { tilt }) => Math.max(most, tilt.logOvershoot ?? 0), 0);
    const logSpan = total(overtaking, ({ member, tilt }) => member.count * (tilt.logSpan ?? 0));
    const isOvertaken = overtaking.length > 0;
    return {
      theta,
      leastNats: 0,
      overtakingBps: total(overtaking, rateOf),
      rateBpsOf: (member) => (included.has(member) ? member.process.tilt(theta).rateBps : 0),
      logPrefactor({ tagged, waits, isWholeQueue, atSlotBoundary }): number {
        const logStart = tagged && included.has(tagged) ? tagged.process.tilt(theta).logTagged : 0;
        const growing = logStart + logGrowing - (atSlotBoundary ? logOvershoot : 0);
        if (!waits || !isOvertaken || isWholeQueue) return growing;
        // What overtakes may pass the level unaided, whatever the state.
        return Math.min(logStart + logAny, logAddExp(growing, logSpan));
      },
    };
  };
  const rateAt = (theta: number): number => total(members, ({ process, count }) => count * process.tilt(theta).rateBps);
  return { members, rateAt, tailAt };
}

function rateOf({ member, tilt }: Tilted): number {
  return member.count * tilt.rateBps;
}

/** Inside a slot, h also holds what is left of the slot's amount, less its effective bandwidth. */
function choiceOf({ member, tilt }: Tilted, theta: number, aligned: boolean): Choice {
  const { slotSeconds } = member.process;
  if (aligned || slotSeconds === null) return { states: tilt.states, count: member.count };
  const states = tilt.states.map(({ rateBps, logWeight }) => ({
    rateBps,
    logWeight: logWeight + Math.min(0, theta * slotSeconds * (rateBps - tilt.rateBps)),
  }));
  return { states, count: member.count };
}
