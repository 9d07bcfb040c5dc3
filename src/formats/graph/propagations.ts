import { counted } from "../../network/counted.js";
import { InputError, invalid, quote } from "../../network/input-error.js";
import type { NodeInput } from "../../network/inputs.js";
import { formatDuration } from "../../network/quantities/format.js";
import { parseDuration } from "../../network/quantities/parse.js";
import type { ReadOptions, Warn } from "../network-file.js";
import { at } from "../refusals.js";
import { readNumber } from "../shape.js";
import { listed } from "../wording.js";
import { firstOf, type Span } from "./graph.js";

const NANOSECONDS_PER_KM = 5000;
const EARTH_RADIUS_KM = 6371;
const DELAY_ATTRIBUTES = ["propagation", "delay", "latency"];

/** Each span's propagation in seconds: the file's own figure, else from its length or coordinates, else the default. */
export function spanPropagations(spans: readonly Span[], { defaultPropagation }: ReadOptions, warn: Warn): number[] {
  const known = spans.map((span) => at(`Link ${quote(span.name)}`, () => propagationOf(span)));

  const bare = spans.filter(({ attributes }) => readNumber(firstOf(attributes, DELAY_ATTRIBUTES) ?? "") !== null);
  if (bare.length > 0) warn(`Ignored the delay of ${counted(bare.length, "link")}, since it has no unit.`);

  const missing = spans.filter((_, index) => known[index] === null).map(({ name }) => name);
  const fallback = missing.length > 0 ? fallbackSeconds(known, missing, defaultPropagation, warn) : 0;
  return known.map((seconds) => seconds ?? fallback);
}

/** Without a default, a few links of unknown length count as long as the longest, which errs towards longer delays. */
function fallbackSeconds(
  known: readonly (number | null)[],
  missing: string[],
  given: string | undefined,
  warn: Warn,
): number {
  const which = `${counted(missing.length, "link")}: ${listed(missing)}`;
  if (given !== undefined) {
    warn(`Used the default propagation of ${given} for ${which}.`);
    return parseDuration(given);
  }
  const lack = `The file gives no delay, length or coordinates for ${which}.`;
  if (2 * missing.length >= known.length) throw new InputError(`${lack} Give --default-propagation, such as 5ms.`);
  const longest = known.reduce((most: number, seconds) => Math.max(most, seconds ?? 0), 0);
  warn(`${lack} Guessed ${formatDuration(longest)}, as for its longest link. To set it, give --default-propagation.`);
  return longest;
}

function propagationOf({ from, to, attributes }: Span): number | null {
  const delay = firstOf(attributes, DELAY_ATTRIBUTES);
  if (delay !== undefined && readNumber(delay) === null) return parseDuration(delay, ["delay"]);
  const length = firstOf(attributes, ["dist", "distancekm", "lengthkm"]);
  const km = length === undefined ? greatCircleKm(from, to) : readKm(length);
  return km === null ? null : Math.round(km * NANOSECONDS_PER_KM) / 1e9;
}

function readKm(text: string): number {
  const km = readNumber(text);
  if (km === null || !(km >= 0 && km < 1e12)) throw invalid(["dist"], `must be a length in km, not ${quote(text)}`);
  return km;
}

/** By the haversine formula. */
function greatCircleKm(a: NodeInput, b: NodeInput): number | null {
  if (a.latitude == null || a.longitude == null || b.latitude == null || b.longitude == null) return null;
  const radians = Math.PI / 180;
  const haversine = (degrees: number): number => Math.sin((degrees * radians) / 2) ** 2;
  const ofAngle =
    haversine(b.latitude - a.latitude) +
    Math.cos(a.latitude * radians) * Math.cos(b.latitude * radians) * haversine(b.longitude - a.longitude);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(ofAngle)));
}
