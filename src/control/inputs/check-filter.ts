import { checkName } from "../../network/checks/check-name.js";
import { invalid } from "../../network/input-error.js";

/** Checks the names and times in a filter, so that Postgres is never sent a value that it would refuse. */
export function checkFilter<Filter extends object>(filter: Filter): Filter {
  for (const [key, value] of Object.entries(filter)) {
    if (typeof value === "string") checkName(value, [key]);
    if (value instanceof Date && !(value.getUTCFullYear() >= 1000 && value.getUTCFullYear() <= 9999)) {
      throw invalid([key], "must be a time in the years 1000 to 9999");
    }
  }
  return filter;
}
