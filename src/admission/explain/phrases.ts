import { formatDuration, formatProbability } from "../../network/quantities/format.js";
import type { Sla } from "../../network/sla.js";

const MOST_NAMES = 5;
const MOST_DIGITS = 12;

export function quote(name: string): string {
  return `\`${name}\``;
}

/** "`a`, `b` and `c`", or the first few "and 7 more". `truncated` says that the names are not all there are. */
export function listNames(names: readonly string[], truncated = false): string {
  const items = names.slice(0, MOST_NAMES).map(quote);
  const unnamed = names.length - items.length;
  if (unnamed > 0) items.push(`${truncated ? "at least " : ""}${unnamed} more`);
  else if (truncated) items.push("perhaps more");
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items.join("");
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function sentences(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

/** With as many digits as it takes to tell it from `otherSeconds`, so that nothing reads "20 ms, over its 20 ms". */
export function durationApartFrom(seconds: number, otherSeconds: number): string {
  let digits = 3;
  while (digits < MOST_DIGITS && formatDuration(seconds, digits) === formatDuration(otherSeconds, digits)) digits++;
  return formatDuration(seconds, digits);
}

/** A limit as its owner wrote it, not rounded. */
export function limit(seconds: number): string {
  return formatDuration(seconds, MOST_DIGITS);
}

/** "20 ms at 1e-6", for the limit on delay or another that holds with the same probability. */
export function promise(sla: Sla, limitSeconds = sla.maxDelaySeconds): string {
  const delay = limit(limitSeconds);
  if (sla.violationProbability === 0) return `${delay} in the worst case`;
  const span = sla.guarantee === "OVER_HORIZON" ? sla.horizonSeconds : null;
  return `${delay} at ${formatProbability(sla.violationProbability)}${span === null ? "" : ` over ${limit(span)}`}`;
}

/** A load close to full keeps the decimals that show on which side it lies. */
export function percent(load: number): string {
  const percentage = load * 100;
  if (Math.abs(percentage) < 1) return `${Number(percentage.toPrecision(1))}%`;
  let decimals = 0;
  while (decimals < 4 && Number(percentage.toFixed(decimals)) === 100) decimals++;
  return `${Number(percentage.toFixed(decimals))}%`;
}

/** With as many decimals as it takes to tell it from the other. */
export function percentApartFrom(load: number, other: number): string {
  const rounded = (share: number, decimals: number): number => Number((share * 100).toFixed(decimals));
  let decimals = 0;
  while (decimals < MOST_DIGITS && rounded(load, decimals) === rounded(other, decimals)) decimals++;
  return `${rounded(load, decimals)}%`;
}
