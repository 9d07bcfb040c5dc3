import type { SlotAmount } from "../../network/traffic.js";
import type { Random } from "../random.js";

/** How often a source may have sent one amount in place of another. */
const MOST_REPEATS = 2 ** 20;
const MOST_CHOICES = 32;
const MOST_SLOTS = 256;

/** Draws the part of a packet that has gathered at a slotted source, long after all began together with none. */
export function remaindersOf(amount: SlotAmount, packetBits: number): (random: Random) => number {
  if (amount.kind === "exponential") return (random) => random.uniform() * packetBits;
  const choices = amount.kind === "poisson" ? [amount.sizeBits] : choicesOf(amount, packetBits);
  return (random) =>
    choices.reduce((sum, bits) => (sum + bits * Math.floor(random.uniform() * MOST_REPEATS)) % packetBits, 0);
}

/** Follows a chain down all its ways at once. Where two of them meet, one has sent some bits more than the other. */
function choicesOf(
  { amountsBits, transitions }: Extract<SlotAmount, { kind: "markov" }>,
  packetBits: number,
): number[] {
  const choices = new Set<number>();
  let sent = new Map([[0, 0]]);
  const slots = Math.min(2 * amountsBits.length ** 2, MOST_SLOTS);
  for (let slot = 0; slot < slots && choices.size < MOST_CHOICES; slot++) {
    const next = new Map<number, number>();
    for (const [from, before] of sent) {
      for (const [to, probability] of transitions[from].entries()) {
        if (probability === 0) continue;
        const bits = (before + amountsBits[to]) % packetBits;
        const other = next.get(to) ?? bits;
        next.set(to, other);
        if (other !== bits) choices.add(Math.abs(other - bits));
      }
    }
    sent = next;
  }
  return [...choices].slice(0, MOST_CHOICES);
}
