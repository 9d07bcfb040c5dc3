import type { TrafficInput } from "../network/inputs.js";
import { exactDataSize } from "../network/quantities/format.js";
import { toTrafficInput, type Traffic } from "../network/traffic.js";

/** To Linux tc, "kbps" and "kb" are bytes, so a file that holds them draws a warning. */
const spellBits = (quantity: string): string => quantity.replace(/bps$/, "bit/s").replace(/b$/, "bit");

export function proposedSize(bits: number): string {
  return spellBits(exactDataSize(bits));
}

/** Every text in a fitted model is a quantity. */
export function proposedTraffic(traffic: Traffic): TrafficInput {
  const spell = (_key: string, value: unknown): unknown => (typeof value === "string" ? spellBits(value) : value);
  return JSON.parse(JSON.stringify(toTrafficInput(traffic), spell)) as TrafficInput;
}
