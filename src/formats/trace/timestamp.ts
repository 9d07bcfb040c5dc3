import { InputError, quote } from "../../network/input-error.js";

/** A time in two parts, since one double cannot hold both today's date and a nanosecond. Only differences count. */
export interface Instant {
  readonly coarse: number;
  readonly fine: number;
}

const TIMESTAMP =
  /^(?:(.{6,24}?),?[T ]+)?(\d{1,2}):([0-5]\d):([0-5]\d|60)(?:[.,](\d+))? ?([AP]M)? ?(?:Z|UTC|GMT|([+-]\d\d):?(\d\d)?)?$/i;
const TWO_FIELDS = /^(\d[\d./-]{5,9},?[T ]+)?(\d\d?):([0-5]\d)(\.\d+)?( ?(?:[AP]M|Z|UTC|GMT|[+-]\d\d:?\d\d))?$/i;
const YEAR_FIRST = /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)$/;
const DAY_FIRST = /^(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})$/;

export function isTimestamp(cell: string): boolean {
  return TIMESTAMP.test(cell) || TWO_FIELDS.test(cell);
}

/** Fills out a time such as 10:00. Unless a date, a zone or a fraction shows it, `lastFieldSeconds` tells what its fields are. */
export function withThreeFields(cell: string, lastFieldSeconds: number | null): string {
  const match = TWO_FIELDS.exec(cell);
  if (!match) return cell;
  const [, date = "", first, last, fraction = "", suffix = ""] = match;
  if (!fraction && (date || suffix || lastFieldSeconds === 60)) return `${date}${first}:${last}:00${suffix}`;
  if (!date && !suffix && (fraction || lastFieldSeconds === 1)) return `0:${first.padStart(2, "0")}:${last}${fraction}`;
  throw new InputError(
    `${quote(cell)} could be hours and minutes, or minutes and seconds: give --time-unit min for the first, or --time-unit s.`,
  );
}

/** In seconds. A date such as 01/02/2024 is read only while it equals that of `firstCell`, so that its order is moot. */
export function readTimestamp(cell: string, firstCell: string): Instant {
  const match = TIMESTAMP.exec(cell);
  if (!match || Number(match[2]) > 23)
    throw new InputError(`${quote(cell)} is no time such as 2024-03-01 14:05:09.250.`);
  const [, date, hours, minutes, seconds, fraction = "0", half, zoneHours = "+0", zoneMinutes = "0"] = match;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const zone = Number(zoneHours) * 60 + Number(zoneHours[0] + zoneMinutes);
  const firstDate = TIMESTAMP.exec(firstCell)?.[1];
  const days = date === firstDate ? 0 : dayNumber(date) - dayNumber(firstDate);
  return {
    coarse: ((days * 24 + hour) * 60 + Number(minutes) - zone) * 60 + Number(seconds),
    fine: Number(`0.${fraction}`),
  };
}

/** Days since a fixed day of the Gregorian calendar. Years start in March here, which puts the leap day last. */
function dayNumber(date = ""): number {
  const parts = (YEAR_FIRST.exec(date) ?? DAY_FIRST.exec(date))?.groups;
  const [year, month, day] = [parts?.year, parts?.month, parts?.day].map(Number);
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= 31)) {
    throw new InputError(`The date ${quote(date)} is not clear: write dates with the year first, as in 2024-03-01.`);
  }
  const years = month <= 2 ? year - 1 : year;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return 365 * years + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day;
}

/** Splits plain digits above the millions, so that a count since 1970 keeps its last digits. */
export function splitInstant(number: string): Instant {
  const match = /^(\d+)(\d{6}(?:\.\d*)?)$/.exec(number);
  return match ? { coarse: Number(match[1]) * 1e6, fine: Number(match[2]) } : { coarse: 0, fine: Number(number) };
}
