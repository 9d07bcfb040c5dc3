import { quote } from "../network/input-error.js";

const MOST_LISTED = 8;

export function listed(names: readonly string[]): string {
  const shown = names.slice(0, MOST_LISTED).map(quote).join(", ");
  return names.length > MOST_LISTED ? `${shown} and ${names.length - MOST_LISTED} more` : shown;
}

/** A key or a heading without its letter case and punctuation, so that "Max delay" and max_delay are `maxDelay`. */
export function looseKey(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}
