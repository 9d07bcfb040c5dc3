import { counted } from "../network/counted.js";
import { InputError, quote } from "../network/input-error.js";
import { findDecimalMark } from "./csv/numbers.js";
import type { Row } from "./csv/table.js";
import { decodeText } from "./decode-text.js";
import type { Warn } from "./network-file.js";
import { cellOf, findColumns } from "./trace/columns.js";
import { findExtent, readDurations, recordIntervals } from "./trace/flow-records.js";
import { namesCounter, namesPackets } from "./trace/headings.js";
import { counterIntervals, type Interval, intervalsOf, spansBetween } from "./trace/intervals.js";
import { readLayout, withoutNotes } from "./trace/layout.js";
import { guessMultipliers, multiply, namedMultipliers, warnOfUnused } from "./trace/multipliers.js";
import type { TraceOptions } from "./trace/options.js";
import { guessSizeKind, JUMBO_BITS, readSizes, refuseUnitInTitle } from "./trace/sizes.js";
import { countSteps, largest } from "./trace/steps.js";
import { readTimes } from "./trace/times.js";

/** Arrivals in the order of time, from zero. */
interface Arrivals {
  timesSeconds: number[];
  sizesBits: number[];
  /** Present if each size is the amount of an interval that starts at its time. */
  spansSeconds?: number[];
  /** Of intervals, the largest size in the file, if that may be one packet's. */
  packetBits?: number;
}

export interface TraceFile extends Arrivals {
  warnings: string[];
}

/** Longer than this, bare times are surely not in seconds. */
const LONGEST_TRACE_SECONDS = 1e10;

/** Reads a trace that is text: packets, the amounts of intervals, flow records, or the readings of a counter. */
export function readTraceFile(bytes: Uint8Array, options: TraceOptions = {}): TraceFile {
  const warnings: string[] = [];
  const warn: Warn = (sentence) => warnings.push(sentence);
  const arrivals = readArrivals(decodeText(bytes, options, warn), options, warn);
  const spanSeconds = (arrivals.timesSeconds.at(-1) ?? 0) + (arrivals.spansSeconds?.at(-1) ?? 0);
  if (!(spanSeconds > 0)) throw new InputError("The trace needs arrivals at two different times at least.");
  if (!(spanSeconds < LONGEST_TRACE_SECONDS)) throw new InputError("The trace spans centuries: check --time-unit.");
  if (!arrivals.sizesBits.some((bits) => bits > 0)) throw new InputError("The trace shows no traffic at all.");
  return { ...arrivals, warnings };
}

function readArrivals(text: string, options: TraceOptions, warn: Warn): Arrivals {
  const layout = readLayout(text, options);
  const { time, size, others } = findColumns(layout, options, warn);
  const columns = time ? [time, size] : [size];
  const tableWidth = Math.max(withoutNotes(layout.titles ?? []).length, ...columns.map(({ index }) => index + 1));
  const listed = layout.rows.filter(({ cells }) => cells.slice(0, tableWidth).some(Boolean));
  if (listed.length < 2) throw new InputError("The trace needs arrivals at two different times at least.");
  refuseUnitInTitle(text, layout, size);
  const mark = findDecimalMark(
    listed.flatMap((row) => columns.map((column) => cellOf(row, column))),
    layout.delimiter,
  );
  const { rows, times } = time
    ? inOrder(listed, readTimes(listed, time, mark, options, warn), warn)
    : { rows: listed, times: null };
  const spans = (): number[] => (times ? spansBetween(times, rows) : rows.slice(1).map(() => options.slotSeconds ?? 0));

  const isCounter = options.sizes ? options.sizes === "COUNTER" : namesCounter(size.title);
  const stated = isCounter ? null : readSizes(rows, size, mark, warn);
  const titles = (layout.titles ?? rows[0].cells).map((_, index) => layout.titles?.[index] || String(index + 1));
  const { factors, counts } = options.multiplyBy
    ? namedMultipliers(options.multiplyBy, titles, others)
    : guessMultipliers(rows, others, size.title, stated, warn);
  if (!stated) {
    if (factors.length > 0) throw new InputError("A counter cannot be multiplied: give the amounts of its intervals.");
    if (!options.sizes)
      warn(`Read column ${quote(size.title)} as a cumulative counter. --sizes intervals reads it as amounts.`);
    warnOfUnused(others, counts, warn);
    return endToEnd(counterIntervals(rows, size, mark, spans(), warn));
  }

  const sizes = multiply(stated, rows, factors, layout.delimiter);
  const most = largest(stated.values);
  const areGroups = factors.length > 0 || counts.some(({ title }) => namesPackets(title));
  const extent = time && !sizes.areRates ? findExtent(others) : undefined;
  const areFlows = options.sizes ? options.sizes === "FLOWS" : extent !== undefined && (areGroups || most > JUMBO_BITS);
  warnOfUnused(others, [...factors, ...counts, ...(areFlows && extent ? [extent] : [])], warn);
  const mayBePacket = !stated.areRates && most <= JUMBO_BITS && counts.length === 0;
  const series = (intervals: Interval[]): Arrivals => ({
    ...endToEnd(intervals),
    ...(mayBePacket && { packetBits: most }),
  });

  if (areFlows) {
    if (!time || !times || !extent)
      throw new InputError("--sizes flows needs a start, an amount, and a column headed duration or end.");
    if (!options.sizes) {
      warn(
        `Read the rows as flow records, which last as column ${quote(extent.title)} says. --sizes packets reads each as one packet.`,
      );
    }
    return series(
      recordIntervals(times, readDurations(rows, time, extent, layout.delimiter, warn), sizes.values, warn),
    );
  }
  const evidence = { sizes, times, title: size.title, allTitles: titles };
  const kind =
    options.sizes ?? (factors.length > 0 && times && !sizes.areRates ? "GROUPS" : guessSizeKind(evidence, warn));
  if (kind === "INTERVALS") return series(intervalsOf(sizes, spans(), warn));
  if (!times || sizes.areRates) throw new InputError("--sizes packets needs a time and a size for each packet.");
  if (areGroups && !options.sizes) {
    warn("Each row stands for several packets, which were taken to come at any time before the next row.");
    return series(recordIntervals(times, null, sizes.values, warn));
  }

  const sent = [...rows.keys()].filter((index) => sizes.values[index] > 0);
  if (sent.length < rows.length) warn(`Left out ${counted(rows.length - sent.length, "row")} of size zero.`);
  return {
    timesSeconds: sent.map((index) => times[index] - times[sent[0]]),
    sizesBits: sent.map((index) => sizes.values[index]),
  };
}

function inOrder(
  rows: readonly Row[],
  times: readonly number[],
  warn: Warn,
): { rows: readonly Row[]; times: readonly number[] } {
  if (countSteps(times).falls === 0) return { rows, times };
  warn(
    "The rows were not in the order of time, and were sorted. If the times are gaps between packets, give --times gaps.",
  );
  const order = [...rows.keys()].sort((a, b) => times[a] - times[b]);
  return { rows: order.map((index) => rows[index]), times: order.map((index) => times[index]) };
}

/** Closing up where an interval is unknown can only raise the burst. */
function endToEnd(intervals: readonly Interval[]): Arrivals {
  const starts = [0];
  for (const { seconds } of intervals) starts.push(starts[starts.length - 1] + seconds);
  return {
    timesSeconds: starts.slice(0, -1),
    sizesBits: intervals.map(({ bits }) => bits),
    spansSeconds: intervals.map(({ seconds }) => seconds),
  };
}
