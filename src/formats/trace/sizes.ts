import { InputError, quote } from "../../network/input-error.js";
import type { DecimalMark } from "../../network/quantities/decimal.js";
import { parseDataSize, parseRate } from "../../network/quantities/parse.js";
import { rateUnit } from "../../network/quantities/units.js";
import { readCellNumber } from "../csv/numbers.js";
import type { Row } from "../csv/table.js";
import type { Warn } from "../network-file.js";
import { at } from "../refusals.js";
import { cellOf, type TraceColumn } from "./columns.js";
import { namesIntervals, namesPacketCounts, namesRate } from "./headings.js";
import type { TraceOptions } from "./options.js";
import { countSteps, differences, largest, median } from "./steps.js";

export interface Sizes {
  /** In bits, or in bits a second if `areRates`. */
  readonly values: number[];
  readonly areRates: boolean;
}

const JUMBO_BITS = 8 * 9238;
const LARGEST_IP_BITS = 8 * 65_535;

export function readSizes(rows: readonly Row[], column: TraceColumn, mark: DecimalMark | null, warn: Warn): Sizes {
  const firstUnit = readCellNumber(cellOf(rows[0], column), ".", column.title)?.unit || column.unit;
  const areRates = rateUnit(firstUnit) !== null;
  if (!firstUnit && namesRate(column.title)) {
    throw new InputError(`Column ${quote(column.title)} looks like a rate: give its unit, as in --size-unit Mbps.`);
  }
  let tookBytes = false;
  const read = (cell: string): number => {
    const value = readCellNumber(cell, mark, column.title);
    tookBytes ||= !value?.unit && !column.unit;
    const text = value ? `${value.number} ${value.unit || column.unit || "B"}` : cell;
    return (areRates ? parseRate : parseDataSize)(text, [column.title]);
  };
  const values = rows.map((row) => at(`Row ${row.number}`, () => read(cellOf(row, column))));
  if (tookBytes) warn("Read the sizes as bytes. --size-unit gives another unit.");
  return { values, areRates };
}

export interface Evidence {
  readonly sizes: Sizes;
  /** In order. Null for a series without times. */
  readonly times: readonly number[] | null;
  readonly title: string;
  readonly allTitles: readonly string[];
}

/** Whether the sizes are those of PACKETS or of INTERVALS. Refuses what looks like a counter, since a rising load does too. */
export function guessSizeKind({ sizes, times, title, allTitles }: Evidence, options: TraceOptions, warn: Warn): string {
  if (sizes.areRates) return "INTERVALS";
  const most = largest(sizes.values);
  const { rises, falls } = countSteps(sizes.values);
  if (most > LARGEST_IP_BITS ? rises >= 2 * falls + 2 : most > JUMBO_BITS && falls === 0 && rises >= 4) {
    throw new InputError(
      `Column ${quote(title)} keeps rising, and looks like a cumulative counter. ` +
        "Give --sizes counter if it is one, else --sizes intervals or --sizes packets.",
    );
  }
  if (falls === 0 && rises >= 4)
    warn(`Column ${quote(title)} never falls. If it is a cumulative counter, give --sizes counter.`);
  if (times === null) return "INTERVALS";

  const gaps = differences(times);
  const usual = median(gaps);
  const isNear = (gap: number): boolean => Math.abs(gap - usual) <= 0.1 * usual;
  if (!(usual > 0) || gaps.filter(isNear).length < 0.8 * gaps.length) return "PACKETS";
  const isNamed = allTitles.some((each) => namesIntervals(each) || namesPacketCounts(each));
  if (isNamed || (most > JUMBO_BITS && (usual > 0.9 || isNear(options.slotSeconds ?? 0)))) {
    warn(
      "The rows are evenly spaced, and were read as the amounts of intervals. --sizes packets reads each as one packet.",
    );
    return "INTERVALS";
  }
  if (most > JUMBO_BITS || (usual > 0.9 && falls > 0)) {
    warn(
      "Read each row as one packet, though they are evenly spaced. If they are the amounts of intervals, give --sizes intervals.",
    );
  }
  return "PACKETS";
}
