import { InputError, quote } from "../../network/input-error.js";
import { plainDigits, splitNumber } from "../../network/quantities/decimal.js";
import type { Row } from "../csv/table.js";
import type { Warn } from "../network-file.js";
import { listed, looseKey } from "../wording.js";
import {
  namedRole,
  namesCounter,
  namesDirection,
  namesDuration,
  namesGaps,
  namesPartOfPacket,
  namesSampling,
  type Role,
  suggestedRole,
  unitOf,
} from "./headings.js";
import { isValue, type Layout, withoutNotes } from "./layout.js";
import type { TraceOptions } from "./options.js";
import { countSteps, sum } from "./steps.js";
import { isTimestamp } from "./timestamp.js";

export interface TraceColumn {
  readonly index: number;
  readonly title: string;
  /** Empty where neither the heading nor an option gives one. */
  readonly unit: string;
}

/** A column as its heading and first rows show it. */
export interface Candidate {
  readonly index: number;
  readonly title: string;
  readonly role: ReturnType<typeof suggestedRole>;
  readonly isClock: boolean;
  /** Roughly: a decimal mark may be misread. */
  readonly numbers: readonly number[];
}

const SAMPLED_ROWS = 1000;
const MOST_COLUMNS = 200;

export function cellOf(row: Row, { index }: { readonly index: number }): string {
  return row.cells[index] ?? "";
}

/** `time` is null for a series that has none. `others` are the remaining columns of numbers or times. */
export function findColumns(
  layout: Layout,
  options: TraceOptions,
  warn: Warn,
): { time: TraceColumn | null; size: TraceColumn; others: Candidate[] } {
  const titles = (layout.titles ?? layout.rows[0].cells).map((_, index) => layout.titles?.[index] || String(index + 1));
  const stated = (role: Role, wanted: string | undefined): number | undefined => {
    const index =
      wanted === undefined ? titles.findIndex((title) => namedRole(title) === role) : findNamed(titles, wanted);
    return index < 0 ? undefined : index;
  };
  const [statedTime, statedSize] = [stated("time", options.timeColumn), stated("size", options.sizeColumn)];
  const candidates = candidatesOf(layout, titles);
  const free = candidates.filter(({ index, role }) => role !== "other" && index !== statedTime && index !== statedSize);
  const report = (role: Role, guess: Candidate | undefined): number | undefined => {
    if (guess && titles.length > 1)
      warn(`Took column ${quote(guess.title)} for the ${role}s. --${role}-column names another.`);
    return guess?.index;
  };
  const time = statedTime ?? report("time", guessTime(free, statedSize !== undefined, options));
  const size =
    statedSize ??
    report(
      "size",
      guessSize(
        free.filter(({ index }) => index !== time),
        layout.titles !== null,
      ),
    );
  if (size === undefined || size === time) {
    throw new InputError(`The file has no column of sizes among ${listed(titles)}: name it with --size-column.`);
  }
  if (time === undefined && options.slotSeconds === undefined) {
    throw new InputError(
      "The file has no times. If each row is the amount of one interval, give the interval, as in --slot 1s." +
        (titles.length > 1 ? ` Else name the times, one of ${listed(titles)}, with --time-column.` : ""),
    );
  }
  if (namesPartOfPacket(titles[size])) {
    warn(`Column ${quote(titles[size])} may count only a part of each packet. tshark's frame.len counts all of it.`);
  }
  const column = (index: number, role: Role, unit: string | undefined): TraceColumn => ({
    index,
    title: titles[index],
    unit: unit ?? unitOf(titles[index], role),
  });
  return {
    time: time === undefined ? null : column(time, "time", options.timeUnit),
    size: column(size, "size", options.sizeUnit),
    others: candidates.filter(({ index }) => index !== time && index !== size),
  };
}

function candidatesOf({ titles: header, rows }: Layout, titles: readonly string[]): Candidate[] {
  const sample = rows.slice(0, SAMPLED_ROWS);
  const width = header ? withoutNotes(header).length : titles.length;
  return titles.slice(0, Math.min(width, MOST_COLUMNS)).flatMap((title, index) => {
    const role = suggestedRole(title);
    const cells = sample.map((row) => cellOf(row, { index })).filter(Boolean);
    const takesUnits =
      role === "size" || role === "time" || titles.length === 1 || namesDuration(title) || namesSampling(title);
    const values = cells.filter((cell) => isValue(cell) || (takesUnits && splitNumber(cell)));
    // A column without a heading beside columns with one is a row counter.
    if (header?.[index] === "") return [];
    const numbers = values.map((cell) => Number(plainDigits(splitNumber(cell)?.digits ?? "") ?? NaN));
    const isClock = values.some(isTimestamp);
    return isClock || numbers.some(Number.isFinite) ? [{ index, title, role, isClock, numbers }] : [];
  });
}

export function isRowNumber({ numbers }: Candidate): boolean {
  return numbers.length > 2 && numbers.every((number, row) => number === numbers[0] + row) && numbers[0] < 1e9;
}

function isInOrder({ numbers }: Candidate): boolean {
  const { rises, falls } = countSteps(numbers);
  return rises > 4 * falls;
}

function guessTime(free: readonly Candidate[], hasSize: boolean, options: TraceOptions): Candidate | undefined {
  const suggested = free.filter(({ role, isClock }) => role === "time" || isClock);
  const stamps = suggested.find((column) => !namesGaps(column.title) && (column.isClock || isInOrder(column)));
  if (suggested.length > 0) return stamps ?? suggested.find(({ title }) => namesGaps(title)) ?? suggested[0];

  const unknown = free.filter(({ role }) => role === null);
  const needsSize = !hasSize && !free.some(({ role }) => role === "size");
  const unnumbered = unknown.filter((column) => !isRowNumber(column));
  const spare = unnumbered.length > Number(needsSize) ? unnumbered : [];
  if (spare.length === 0)
    return options.timeUnit !== undefined && unknown.length > Number(needsSize) ? unknown[0] : undefined;
  // The numbers of picked frames rise too, but have no fractions.
  const hasFractions = ({ numbers }: Candidate): boolean => !numbers.every(Number.isInteger);
  const ordered = spare.filter(isInOrder);
  const fractional =
    ordered.find(hasFractions) ?? (ordered.length === 0 || spare.length > 2 ? spare.find(hasFractions) : undefined);
  if (!fractional && ordered.length > 1 && spare.length > 2) {
    throw new InputError(
      `The times could be ${listed(ordered.map(({ title }) => title))}: name them with --time-column.`,
    );
  }
  return fractional ?? ordered.at(0) ?? spare[0];
}

function guessSize(free: readonly Candidate[], hasHeader: boolean): Candidate | undefined {
  const suggested = free.filter(({ role }) => role === "size");
  const numbersPickedFrames = (column: Candidate): boolean =>
    column.index === 0 &&
    free.length > 1 &&
    column.numbers[0] < 1e6 &&
    countSteps(column.numbers).rises === column.numbers.length - 1;
  const unknown = free.filter(
    (column) => column.role === null && !column.isClock && !isRowNumber(column) && !numbersPickedFrames(column),
  );
  const isRival = ({ title }: Candidate, place: number): boolean => !hasHeader || place === 0 || namesDirection(title);
  const [first, ...others] = suggested.length > 0 ? suggested : unknown.filter(isRival);
  const total = ({ numbers }: Candidate): number => sum(numbers.filter(Number.isFinite));
  // The first is a safe guess only if no other would give more.
  const isDoubtful = (other: Candidate): boolean =>
    total(other) > total(first) ||
    namesCounter(other.title) ||
    (isInOrder(first) && (suggested.length > 0 || !hasHeader)) ||
    unitOf(other.title, "size") !== unitOf(first.title, "size");
  if (!others.some(isDoubtful)) return first;
  throw new InputError(
    `The sizes could be ${listed([first, ...others].map(({ title }) => title))}: name them with --size-column.`,
  );
}

export function findNamed(titles: readonly string[], wanted: string): number {
  const index = titles.findIndex((title, i) => looseKey(title) === looseKey(wanted) || String(i + 1) === wanted);
  if (index < 0) throw new InputError(`The file has no column ${quote(wanted)}. It has ${listed(titles)}.`);
  return index;
}
