import type { Reason } from "../admission/decision.js";
import { formatDuration, formatProbability } from "../network/quantities/format.js";
import type { Guarantee } from "../network/sla.js";
import type { Sla } from "./api/fields.js";

export const REASON_LABELS: Record<Reason, string> = {
  ALL_SLAS_MET: "All SLAs met",
  OWN_SLA_NOT_MET: "Own SLA not met",
  WOULD_BREAK_OTHERS: "Would break others",
  OVERLOAD: "Overload",
  BUFFER_TOO_SMALL: "Buffer too small",
  NO_ROUTE: "No route",
  GROUP_REJECTED: "Group rejected",
};

export const GUARANTEE_LABELS: Record<Guarantee, string> = {
  PER_PACKET: "per packet",
  PER_INSTANT: "per instant",
  OVER_HORIZON: "over a horizon",
};

export function duration(seconds: number | null | undefined, otherwise = "–"): string {
  return seconds == null ? otherwise : formatDuration(seconds).replace("us", "µs").replace(/^-/, "−");
}

export function percent(share: number): string {
  const value = 100 * share;
  if (value > 0 && value < 0.1) return "<0.1%";
  return `${Number(value.toFixed(Math.abs(value) < 10 ? 1 : 0))}%`.replace(/^-/, "−");
}

export function count(amount: number, noun?: string): string {
  const digits = amount.toLocaleString("en-US");
  return noun ? `${digits} ${noun}${amount === 1 ? "" : "s"}` : digits;
}

/** In the browser's time zone. */
export function timestamp(time: string): string {
  return new Date(time).toLocaleString("sv-SE");
}

export function slaTerms({ violationProbability, guarantee, horizonSeconds }: Sla): string {
  if (violationProbability === 0) return "worst case";
  const event = horizonSeconds === null ? GUARANTEE_LABELS[guarantee] : `over ${duration(horizonSeconds)}`;
  return `${formatProbability(violationProbability)} ${event}`;
}

export function describeSla(sla: Sla): string {
  const jitter = sla.maxJitterSeconds === null ? "" : `, jitter ${duration(sla.maxJitterSeconds)}`;
  return `${duration(sla.maxDelaySeconds)}${jitter}, ${slaTerms(sla)}`;
}
