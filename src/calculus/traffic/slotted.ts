import type { SlottedTraffic } from "../../network/traffic/slotted.js";
import { logAddExp } from "../numerics/log-space.js";
import { chord, lowerAt } from "./lines.js";
import { markovProcess } from "./markov-process.js";
import { type PacketPhase, packetPhaseOf } from "./packet-phase.js";
import { cutIntoPackets, type Fluid } from "./packets.js";
import { ONE_STATE, type Process, type Tilt } from "./process.js";
import { slotLawOf } from "./slot-law.js";
import { type Line, type Source, UNBOUNDED } from "./source.js";

/**
 * What a span takes from its slots is a convex combination of sums over whole runs of slots, and also of single slots
 * scaled by t / slot. A log-MGF is convex, so each gives a bound that holds wherever the span lies.
 */
export function slottedSource(traffic: SlottedTraffic, packetBits: number): Source {
  const { slotSeconds, amount } = traffic;
  const chain = amount.kind === "markov" ? amount : null;
  const phase = packetPhaseOf(amount, packetBits);
  const law = slotLawOf(amount);
  const over = (theta: number, from: number, to: number): Line => {
    const run = law.runLogMgf(theta);
    const byRuns = Number.isFinite(run.slope)
      ? { intercept: run.intercept, slope: run.slope / slotSeconds }
      : UNBOUNDED;
    if (to === Infinity) return byRuns;
    const bySingleSlots = chord((seconds) => law.logMgf((theta * seconds) / slotSeconds), from, to);
    return lowerAt((from + to) / 2, byRuns, bySingleSlots);
  };
  const fluid: Fluid = {
    meanRateBps: law.meanBits / slotSeconds,
    grainBits: law.grainBits,
    peakBps: law.mostBits / slotSeconds,
    over,
    phaseStepBits: phase.stepBits,
    process: () => seenByPackets(slottedProcess(traffic), phase),
    isAssociated: !chain || isMonotone(chain.amountsBits, chain.transitions),
    tagCost: (theta, _from, to) => phase.tagCost + law.tagCost(theta * Math.min(1, to / slotSeconds)),
  };
  return {
    ...cutIntoPackets(fluid, packetBits),
    slotSeconds,
    hasIndependentSlots: !chain || chain.transitions.every((row) => row.every((p, j) => p === chain.transitions[0][j])),
    // A chain takes an eigenvector.
    workPerTheta: chain ? 50 + chain.amountsBits.length ** 3 / 8 : 0,
  };
}

function seenByPackets(process: Process, { tagCost }: PacketPhase): Process {
  if (tagCost === 0) return process;
  return {
    ...process,
    tilt(theta): Tilt {
      const tilt = process.tilt(theta);
      return { ...tilt, logTagged: tilt.logTagged + tagCost };
    },
  };
}

function slottedProcess({ slotSeconds, amount }: SlottedTraffic): Process {
  if (amount.kind === "markov") return markovProcess(amount.amountsBits, amount.transitions, slotSeconds);
  const law = slotLawOf(amount);
  const tilt = (theta: number): Tilt => ({
    rateBps: law.logMgf(theta) / (theta * slotSeconds),
    states: ONE_STATE,
    // The mean is convex in the tagged bit's place in its slot, so the average of both ends bounds it.
    logTagged: logAddExp(0, law.tagCost(theta)) - Math.LN2,
    logOvershoot: amount.kind === "exponential" ? law.logMgf(theta) : 0,
  });
  const meanRateBps = law.meanBits / slotSeconds;
  return { kind: "memoryless", meanRateBps, peakBps: Infinity, grainBits: law.grainBits, slotSeconds, tilt };
}

/** Whether a state that sends more is always at least as likely to lead to states that send more. */
function isMonotone(amounts: readonly number[], transitions: readonly (readonly number[])[]): boolean {
  const states = [...amounts.keys()].sort((a, b) => amounts[a] - amounts[b]);
  return states.slice(1).every((higher, rank) => {
    let lead = 0;
    return states.slice(0, -1).every((to) => (lead += transitions[states[rank]][to] - transitions[higher][to]) >= 0);
  });
}
