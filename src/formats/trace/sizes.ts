import { InputError, invalid, quote } from "../../network/input-error.js";
import type { DecimalMark } from "../../network/quantities/decimal.js";
import { parseDataSize, parseRate } from "../../network/quantities/parse.js";
import { rateUnit } from "../../network/quantities/units.js";
import { readCellNumber } from "../csv/numbers.js";
import type { Row } from "../csv/table.js";
import type { Warn } from "../network-file.js";
import { at } from "../refusals.js";
import { cellOf, type TraceColumn } from "./columns.js";
import { namesIntervals, namesPacketCounts, namesPacketSize, namesRate } from "./headings.js";
import type { Layout } from "./layout.js";
import { countSteps, differences, largest, median, sum } from "./steps.js";

export interface Sizes {
  /** In bits, or in bits a second if `areRates`. */
  readonly values: number[];
  readonly areRates: boolean;
}

const ETHERNET_BITS = 8 * 1522;
export const JUMBO_BITS = 8 * 9238;
const LARGEST_IP_BITS = 8 * 65_535;
/** Any but plain bytes, and none that follows a number, as in "1 Gbps uplink". */
const UNIT_IN_TITLE =
  /(?<![\d-] ?)\b(?:(?:[kmgt]i?|kilo|mega|giga)(?:b|bits?|bytes?|bps)|bits|bps|bytes(?:\/| per )s(?:ec|econd)?)\b/i;
/** Fewer rows may be evenly spaced by chance. */
const LEAST_EVEN_ROWS = 5;
const LEAST_GRID_ROWS = 20;

export function readSizes(rows: readonly Row[], column: TraceColumn, mark: DecimalMark | null, warn: Warn): Sizes {
  const firstUnit = readCellNumber(cellOf(rows[0], column), ".", column.title)?.unit || column.unit;
  const areRates = rateUnit(firstUnit) !== null;
  if (!firstUnit && cellOf(rows[0], column) && namesRate(column.title)) {
    throw new InputError(`Column ${quote(column.title)} looks like a rate: give its unit, as in --size-unit Mbps.`);
  }
  let tookBytes = false;
  const read = (cell: string): number => {
    if (cell === "")
      throw invalid([column.title], "is empty, but each row needs a size: fill it in, or remove the row");
    const value = readCellNumber(cell, mark, column.title);
    tookBytes ||= !value?.unit && !column.unit;
    const text = value ? `${value.number} ${value.unit || column.unit || "B"}` : cell;
    return (areRates ? parseRate : parseDataSize)(text, [column.title]);
  };
  const values = rows.map((row) => at(`Row ${row.number}`, () => read(cellOf(row, column))));
  if (tookBytes) warn("Read the sizes as bytes. --size-unit gives another unit.");
  return { values, areRates };
}

/** A line such as "Traffic in kB per second" above the header may or may not speak of the sizes. */
export function refuseUnitInTitle(text: string, { titles, rows }: Layout, column: TraceColumn): void {
  if (column.unit || readCellNumber(cellOf(rows[0], column), ".", column.title)?.unit) return;
  const above = text.split("\n", rows[0].number - 1).filter((line) => /\p{L}/u.test(line));
  const title = (titles ? above.slice(0, -1) : above).find((line) => UNIT_IN_TITLE.test(line));
  if (title === undefined) return;
  throw new InputError(
    `The line ${quote(title.trim())} names a unit, but the sizes have none: give it, as in --size-unit kB/s or --size-unit B.`,
  );
}

export interface Evidence {
  readonly sizes: Sizes;
  /** In order. Null for a series without times. */
  readonly times: readonly number[] | null;
  readonly title: string;
  readonly allTitles: readonly string[];
}

/** Whether the sizes are those of PACKETS or of INTERVALS. Refuses what looks like a counter, since a rising load does too. */
export function guessSizeKind({ sizes, times, title, allTitles }: Evidence, warn: Warn): string {
  if (sizes.areRates) return "INTERVALS";
  const most = largest(sizes.values);
  const { rises, falls } = countSteps(sizes.values);
  const keepsRising = most > LARGEST_IP_BITS ? rises >= 2 * falls + 2 : most > JUMBO_BITS && falls === 0 && rises >= 4;
  if (keepsRising && !hovers(sizes.values)) {
    throw new InputError(
      `Column ${quote(title)} keeps rising, and looks like a cumulative counter. ` +
        "Give --sizes counter if it is one, else --sizes intervals or --sizes packets.",
    );
  }
  if (falls === 0 && rises >= 4)
    warn(`Column ${quote(title)} never falls. If it is a cumulative counter, give --sizes counter.`);
  if (times === null) return "INTERVALS";

  if (!isEvenlySpaced(times)) return "PACKETS";
  const isNamed = allTitles.some((each) => namesIntervals(each) || namesPacketCounts(each));
  const showsPackets = namesPacketSize(title) && most <= LARGEST_IP_BITS;
  // A stream of equal packets may hold a few shorter ones.
  const varies =
    times.length >= LEAST_EVEN_ROWS && sizes.values.filter((bits) => bits === most).length < 0.95 * times.length;
  if (isNamed || (showsPackets ? most > JUMBO_BITS && median(differences(times)) > 0.9 : varies || most > JUMBO_BITS)) {
    warn(
      "The rows are evenly spaced, and were read as the amounts of intervals. --sizes packets reads each as one packet.",
    );
    return "INTERVALS";
  }
  if (most > (showsPackets ? JUMBO_BITS : ETHERNET_BITS) || (!showsPackets && falls > 0)) {
    warn(
      "Read each row as one packet, though they are evenly spaced. If they are the amounts of intervals, give --sizes intervals.",
    );
  }
  return "PACKETS";
}

/** A counter falls far, where it wraps or restarts. A steady load falls a little and often, and so undoes its rises. */
function hovers(values: readonly number[]): boolean {
  const steps = differences(values);
  const dips = steps.filter((step, index) => step < 0 && -step < values[index] / 2);
  return dips.length >= Math.max(2, steps.length / 50) && -2 * sum(dips) >= sum(steps.filter((step) => step > 0));
}

/** Also where a series leaves out its idle intervals. */
function isEvenlySpaced(times: readonly number[]): boolean {
  const gaps = differences(times);
  const usual = median(gaps);
  if (!(usual > 0)) return false;
  const steps = gaps.map((gap) => gap / usual);
  const isWhole = (step: number): boolean => step > 0.5 && Math.abs(step - Math.round(step)) <= 0.01;
  return (
    steps.filter((step) => Math.abs(step - 1) <= 0.1).length >= 0.8 * steps.length ||
    (times.length >= LEAST_GRID_ROWS && steps.every(isWhole))
  );
}
