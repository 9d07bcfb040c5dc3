import { splitNumber } from "../network/quantities/decimal.js";
import { DIRECTIONS, hasWord, isRateUnit, LIMITS, LOADS, mentions, unitsInText } from "./names.js";

// What an unread attribute or column may say of the speed that a link has left.

const NOTHING = /^(?:[0.,]+ ?\D*|false|no|n|off|none|null|nil|disabled|unlimited|default|n\/a|[-—])$/i;
/** These are as often about something else: `shape: line`, `used: true`, `commit: 3f2a`. Only a number tells. */
const TELLING_WITH_A_NUMBER = ["shape", "cap", "commit", "used", "usage", "background", "booked", "allocated", "load"];
const OTHER_MATTERS = [
  "id",
  "by",
  "date",
  "name",
  "cost",
  "price",
  "vlan",
  "prefix",
  "mac",
  "hop",
  "balancing",
  "port",
  "interface",
];
const SHARES = ["available", "free", "spare", "headroom", "remaining", "residual", "traffic", "demand"];

export const ONE_WAY_SPEED =
  "gives a speed for one direction. Give each direction a link of its own, with `from`, `to` and `rate`.";

/** Ends the sentence "X is not read, but". Null if the name and value suggest no limit and no load. */
export function limitIn(name: string, value: string): string | null {
  if (NOTHING.test(value)) return null;
  const isAmount = splitNumber(value) !== null;
  const holdsRate = unitsInText(value).some(isRateUnit);
  if (!holdsRate && hasWord(name, OTHER_MATTERS)) return null;
  const names = (words: readonly string[]): boolean =>
    isAmount || holdsRate
      ? hasWord(name, words) ||
        mentions(
          name,
          words.filter((word) => word.length > 7),
        )
      : hasWord(
          name,
          words.filter((word) => !TELLING_WITH_A_NUMBER.includes(word)),
        );
  if (names(LOADS) || (isAmount && hasWord(name, SHARES))) {
    return "looks like a load on the link. Give what is left as its rate, or the load as a flow.";
  }
  if (names(LIMITS) || statesLimit(value)) return "looks like a limit on the link. Give the limit as its rate.";
  // A 1 or a 2 is a flag or a port.
  return (holdsRate || (isAmount && !/^[12]$/.test(value))) && hasWord(name, DIRECTIONS) ? ONE_WAY_SPEED : null;
}

/** Free text such as "shaped to 20M" or "80% used". */
export function statesLimit(text: string): boolean {
  return (unitsInText(text).some(isRateUnit) || /\d ?%/.test(text)) && hasWord(text, [...LIMITS, ...LOADS, "only"]);
}

export function namesSatellite(name: string, value: string): boolean {
  const text = /^(?:1|true|yes)$/i.test(value) ? name.replaceAll("_", " ") : value;
  return /\b(?:satellite(?! (?:office|site|campus))|satcom|vsat|geostationary|starlink)\b|^(?:geo|meo|leo|sat)$/i.test(
    text,
  );
}
