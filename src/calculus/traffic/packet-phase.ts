import type { SlotAmount } from "../../network/traffic/slotted.js";

/** What is known of where a slotted source stands between two packets, whatever that was when it began, and whenever. */
export interface PacketPhase {
  /** Given all its amounts, the phase is uniform among steps of at most this size. One packet if it is not random at all. */
  readonly stepBits: number;
  /** What a packet sees beyond what a bit does, since packets then end only at some places in a slot. In nats. */
  readonly tagCost: number;
}

const UNIFORM: PacketPhase = { stepBits: 0, tagCost: 0 };
/** Moves of this part of a step take thousands to spread the phase over it. Smaller ones are not relied on. */
const LEAST_MOVE = 0.01;
const ROUNDING = 1e-9;

/** Sources may begin together, so only what can differ between their amounts sets their phases apart. */
export function packetPhaseOf(amount: SlotAmount, packetBits: number): PacketPhase {
  if (packetBits === 0 || amount.kind === "exponential") return UNIFORM;
  const isCount = amount.kind === "poisson";
  const amounts = isCount ? [amount.sizeBits] : amount.amountsBits.filter((bits) => bits > 0);
  const moves = isCount ? amounts : differencesOf(amount.amountsBits, amount.transitions, packetBits);
  const leastMove = LEAST_MOVE / (isCount ? Math.sqrt(Math.max(amount.meanCount, 1)) : 1);
  const stepBits = moves.reduce((step, bits) => commonDivisor(step, bits, leastMove * step), packetBits);
  const isOnSteps = amounts.every((bits) => Math.abs(bits - stepBits * Math.round(bits / stepBits)) <= ROUNDING * bits);
  return { stepBits, tagCost: Math.log1p(stepBits / Math.min(...amounts)) + (isOnSteps ? 0 : Math.LN2) };
}

interface Walk {
  readonly slots: number;
  readonly bits: number;
}

/** Two walks of the chain with the same ends and length differ by a sum of these, and by whole packets. */
function differencesOf(
  amounts: readonly number[],
  transitions: readonly (readonly number[])[],
  packetBits: number,
): number[] {
  const less = (a: Walk, times: number, b: Walk): Walk => ({
    slots: a.slots - times * b.slots,
    bits: (a.bits - times * b.bits) % packetBits,
  });
  let period: Walk = { slots: 0, bits: 0 };
  const shortest = new Map([[0, period]]);
  const differences: number[] = [];
  for (const [from, { slots, bits }] of shortest) {
    transitions[from].forEach((probability, to) => {
      if (probability === 0) return;
      const [walk, known] = [{ slots: slots + 1, bits: bits + amounts[to] }, shortest.get(to)];
      if (!known) return void shortest.set(to, walk);
      // Euclid's algorithm on the lengths leaves a detour that takes no time.
      let detour = less(walk, 1, known);
      while (detour.slots > 0)
        [period, detour] = [detour, less(period, Math.floor(period.slots / detour.slots), detour)];
      differences.push(Math.abs(detour.bits));
    });
  }
  return differences;
}

/** Euclid's algorithm, which stops at a remainder within `leastBits` of none. */
function commonDivisor(divisor: number, bits: number, leastBits: number): number {
  for (let rest = bits % divisor; rest > leastBits && divisor - rest > leastBits;)
    [divisor, rest] = [rest, divisor % rest];
  return divisor;
}
