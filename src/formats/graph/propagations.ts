import { counted } from "../../network/counted.js";
import { InputError, quote } from "../../network/input-error.js";
import { formatDuration } from "../../network/quantities/format.js";
import { parseDuration } from "../../network/quantities/parse.js";
import type { ReadOptions, Warn } from "../network-file.js";
import { Notes } from "../notes.js";
import { at } from "../refusals.js";
import { listed } from "../wording.js";
import { fibreSeconds, statedDelay } from "./delays.js";
import type { Span } from "./graph.js";
import { greatCircleKm, isPlaced } from "./places.js";
import { lengthenShortcuts } from "./unplaced.js";

/** Light in air, as on a microwave link, takes two thirds of its time in fibre. The rest allows for rough coordinates. */
const LEAST_SHARE_OF_FIBRE = 0.6;

/**
 * Each span's propagation in seconds: the file's own figure, else from its length or coordinates, else the default.
 * `doubt` says why the coordinates may be a drawing's.
 */
export function spanPropagations(
  spans: readonly Span[],
  doubt: string | null,
  options: ReadOptions,
  warn: Warn,
): number[] {
  const notes = new Notes();
  const given = options.defaultPropagation === undefined ? null : parseDuration(options.defaultPropagation);
  // With every node placed, a default can only be meant for links whose coordinates are a drawing's.
  const leastIfDrawn = doubt !== null && spans.every(({ from, to }) => isPlaced(from) && isPlaced(to)) ? given : null;
  const readings = spans.map((span) => {
    const { certain, doubtful } = at(`Link ${quote(span.name)}`, () => statedDelay(span, options, notes));
    const { from, to, name } = span;
    let direct = isPlaced(from) && isPlaced(to) ? fibreSeconds(greatCircleKm(from, to)) : null;
    if (certain !== null && direct !== null && certain < LEAST_SHARE_OF_FIBRE * direct) {
      notes.add("If the coordinates are right, the file's delay or length makes these links quicker than light:", name);
    }
    if (certain === null && direct !== null && doubt !== null) {
      const advice = "Give --coordinates degrees, or --coordinates drawing with --default-propagation.";
      const floor = leastIfDrawn === null ? "" : ", or the default if longer,";
      notes.add(`${doubt}. ${advice} Took the great circle${floor} for the delay of`, name);
      direct = Math.max(direct, leastIfDrawn ?? 0);
    }
    const known = certain ?? direct;
    const isGuess = known === null;
    return { seconds: isGuess && doubtful === null ? null : Math.max(known ?? given ?? 0, doubtful ?? 0), isGuess };
  });
  notes.tell(warn);

  const known = readings.map(({ seconds }) => seconds);
  const missing = spans.filter((_, index) => known[index] === null).map(({ name }) => name);
  const fallback = missing.length > 0 ? fallbackSeconds(known, missing, options.defaultPropagation, warn) : 0;
  const wires = spans.map((span, index) => ({ ...span, ...readings[index], seconds: known[index] ?? fallback }));
  const lengthened = lengthenShortcuts(wires);
  if (lengthened.size > 0) {
    const names = wires.filter((wire) => lengthened.has(wire)).map(({ name }) => name);
    const longest = formatDuration([...lengthened.values()].reduce((a, b) => Math.max(a, b)));
    warn(
      `Raised the delay of ${counted(names.length, "link")}, to at most ${longest}, so that no way between placed nodes ` +
        `is quicker than light in fibre: ${listed(names)}.`,
    );
  }
  return wires.map((wire) => lengthened.get(wire) ?? wire.seconds);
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
