import { quote } from "../network/input-error.js";

const MOST_LISTED = 8;

export function listed(names: readonly string[], most = MOST_LISTED): string {
  const shown = names.slice(0, most).map(quote).join(", ");
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}

/** A key or a heading without its letter case and punctuation, so that "Max delay" and max_delay are `maxDelay`. */
export function looseKey(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}
