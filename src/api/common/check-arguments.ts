import { type FieldPath, invalid } from "../../network/input-error.js";

const UNSTORABLE = /[\0\p{Cs}]/u;
const LAST_YEAR = 9999;

/** Refuses what GraphQL lets through but Postgres or JSON cannot hold: NUL, half a character, and the literal `1e999`. */
export function checkArguments(value: unknown, field: FieldPath = []): void {
  if (typeof value === "string") {
    if (UNSTORABLE.test(value)) throw invalid(field, "must not hold a NUL character or half of a surrogate pair");
  } else if (typeof value === "number") {
    if (!Number.isFinite(value)) throw invalid(field, "must be a finite number");
  } else if (value instanceof Date) {
    const year = value.getUTCFullYear();
    if (!(year >= 1 && year <= LAST_YEAR)) throw invalid(field, `must be a time in the years 1 to ${LAST_YEAR}`);
  } else if (typeof value === "object" && value !== null) {
    for (const [key, member] of Object.entries(value)) checkArguments(member, [...field, key]);
  }
}
