import type { SlotAmount } from "../../network/traffic/slotted.js";

/** What is known of where a slotted source stands between two packets, whatever that was when it began. */
export interface PacketPhase {
  /** Given all its amounts, the phase is uniform among steps of this size. One packet if it is not random at all. */
  readonly stepBits: number;
  /** What a packet sees beyond what a bit does, since packets then end only at some places in a slot. In nats. */
  readonly tagCost: number;
}

const UNIFORM: PacketPhase = { stepBits: 0, tagCost: 0 };

/** The phase moves only by the amounts, so it reaches only the multiples of their greatest common divisor with a packet. */
export function packetPhaseOf(amount: SlotAmount, packetBits: number): PacketPhase {
  if (packetBits === 0 || amount.kind === "exponential") return UNIFORM;
  const amounts = amount.kind === "poisson" ? [amount.sizeBits] : amount.amountsBits.filter((bits) => bits > 0);
  const moves = amount.kind === "poisson" ? amounts : cycleSums(amount.amountsBits, amount.transitions, packetBits);
  const stepBits = moves.reduce(commonDivisor, packetBits);
  const isOnSteps = amounts.every((bits) => commonDivisor(stepBits, bits) === stepBits);
  return { stepBits, tagCost: Math.log1p(stepBits / Math.min(...amounts)) + (isOnSteps ? 0 : Math.LN2) };
}

/** What the chain can send between two visits to a state is made up of these, and of whole packets. */
function cycleSums(
  amounts: readonly number[],
  transitions: readonly (readonly number[])[],
  packetBits: number,
): number[] {
  const offsets = new Map([[0, 0]]);
  const sums: number[] = [];
  for (const [from, offset] of offsets) {
    transitions[from].forEach((probability, to) => {
      if (probability === 0) return;
      const [reached, known] = [(offset + amounts[to]) % packetBits, offsets.get(to)];
      if (known === undefined) offsets.set(to, reached);
      else sums.push(Math.abs(reached - known));
    });
  }
  return sums;
}

/** A remainder below this part of the divisor is the rounding of a figure, and moves no phase in any time that matters. */
const NEGLIGIBLE = 1e-6;

/** Euclid's algorithm. */
function commonDivisor(divisor: number, bits: number): number {
  const least = NEGLIGIBLE * divisor;
  for (let rest = bits % divisor; rest > least && divisor - rest > least;) [divisor, rest] = [rest, divisor % rest];
  return divisor;
}
