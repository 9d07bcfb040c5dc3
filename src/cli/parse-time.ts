import { InputError, invalid, quote } from "../network/input-error.js";
import { parseDuration } from "../network/quantities/parse.js";

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/i;

/** An ISO 8601 time, in UTC unless it says otherwise, or a duration that is counted from now in the given direction. */
export function parseTime(text: string, flag: string, direction: "ago" | "ahead"): Date {
  const time = isoTime(text.trim()) ?? fromNow(text, direction === "ago" ? -1 : 1);
  if (time && time.getUTCFullYear() >= 0 && time.getUTCFullYear() <= 9999) return time;
  throw invalid([flag], `must be a time such as 2031-04-05T06:00Z, or a duration such as 30d, not ${quote(text)}`);
}

function isoTime(text: string): Date | null {
  const [, day, time = "00:00", zone = "Z"] = ISO_TIME.exec(text) ?? [];
  // Date takes the 30th of February for a day in March.
  return day && new Date(day).toJSON()?.startsWith(day) ? new Date(`${day}T${time}${zone}`) : null;
}

function fromNow(text: string, sign: number): Date | null {
  try {
    return new Date(Date.now() + sign * 1000 * parseDuration(text, []));
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
