import { dependsOnDecimalMark, splitNumber } from "../network/quantities/decimal.js";
import { isAnyUnit } from "./names.js";
import type { Warn } from "./network-file.js";
import { listed } from "./wording.js";

// In much of the world "150.000 kbps" is 150 Mbps.

/** For any format but a table. Each quantity in a file that Tailbound `exported` has no zero to spare. */
export function warnOfPointsInText(text: string, warn: Warn, exported = false): void {
  const found = [...text.matchAll(/(?<![\w.,])[1-9]\d{0,2}\.\d\d(\d) ?([\p{L}/]{1,12})/gu)];
  const quantities = found.filter(([, last, unit]) => isAnyUnit(unit) && (last === "0" || !exported));
  warnOfPoints(
    quantities.map(([quantity]) => quantity),
    warn,
  );
}

/** A decimal seldom ends in 0, or splits a byte or a kilobit a second, so 1.544Mbps raises no doubt. */
export function warnOfPoints(quantities: readonly string[], warn: Warn): void {
  const doubtful = [...new Set(quantities)].filter((text) => {
    const { digits = "", unit = "" } = splitNumber(text) ?? {};
    return (
      dependsOnDecimalMark(digits) && (digits.endsWith("0") || /^(?:b|bytes?|k?(?:bps|bits?(?:\/s)?))$/i.test(unit))
    );
  });
  if (doubtful.length === 0) return;
  warn(
    `Read the point in ${listed(doubtful)} as a decimal mark. ` +
      "If it groups thousands, the value is a thousand times as much: write it without the point.",
  );
}
