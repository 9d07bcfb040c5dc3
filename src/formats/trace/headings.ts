import { rateUnit } from "../../network/quantities/units.js";
import {
  isDurationUnit,
  isSizeUnit,
  mentions,
  RATE,
  settleUnit,
  SIZE,
  TIME,
  unitIn,
  Vocabulary,
  wordsOf,
} from "../names.js";

export type Role = "time" | "size";

const COLUMNS = new Vocabulary<Role>({
  time: { ...TIME, names: [...TIME.names, "seconds", "frame.time_epoch", "frame.time_relative"] },
  size: { ...SIZE, names: [...SIZE.names, "bytes", "bits", "octets", "frame.len"] },
});

const GAP_HINTS = [
  "delta",
  "gap",
  "inter arrival",
  "inter packet",
  "iat",
  "ipg",
  "ipt",
  "dt",
  "diff",
  "previous",
  "prev",
];
const PACKET_COUNTS = ["packets", "pkts", "frames", "count", "pps"];
/** Numbers that are neither times nor sizes. */
const OTHER_WORDS = [
  ...["no", "nr", "num", "number", "index", "idx", "id", "row", "unnamed", "seq", "sequence", "ack"],
  ...["port", "srcport", "dstport", "sport", "dport", "ttl", "live", "window", "vlan", "proto", "protocol"],
  ...PACKET_COUNTS,
];

const hasWord = (title: string, words: readonly string[]): boolean =>
  wordsOf(title).some((word) => words.includes(word));

/** The role that a heading surely has. */
export function namedRole(title: string): Role | null {
  return COLUMNS.read(title)?.key ?? null;
}

/** The role that a heading suggests. "other" if it speaks against both. */
export function suggestedRole(title: string): Role | "other" | null {
  if (hasWord(title, ["bytes", "octets", "bits"]) || rateUnitIn(title)) return "size";
  if (hasWord(title, OTHER_WORDS) || title === "#") return "other";
  if (mentions(title, [...SIZE.hints, ...RATE.hints])) return "size";
  if (mentions(title, [...GAP_HINTS, "interval", "uptime"]) || isDurationUnit(title)) return "time";
  return COLUMNS.resembled(title);
}

export const namesGaps = (title: string): boolean => mentions(title, GAP_HINTS);
export const namesPacketCounts = (title: string): boolean =>
  hasWord(title, PACKET_COUNTS) && suggestedRole(title) === "other";
export const namesIntervals = (title: string): boolean => hasWord(title, ["interval", "bin", "slot"]);
export const namesRate = (title: string): boolean => mentions(title, RATE.hints);
/** SNMP's TimeTicks are hundredths of a second. */
export const namesTimeTicks = (title: string): boolean => /sys.?uptime|time.?ticks/i.test(title);

export function namesCounter(title: string): boolean {
  return (
    /if.?(?:hc)?.?(?:in|out).?octets|counter|cumul|bytes.total/i.test(title) && !namesGaps(title) && !rateUnitIn(title)
  );
}

/** As `tcp.len` and `frame.cap_len` do. */
export function namesPartOfPacket(title: string): boolean {
  return (
    hasWord(title, ["udp", "tcp", "ip", "data", "cap", "caplen", "captured"]) &&
    mentions(title, ["len", "length", "caplen"])
  );
}

/** Whatever stands in brackets is meant as the unit, and is refused later if it is none. Empty if there is none. */
export function unitOf(title: string, role: Role): string {
  const rate = role === "size" && rateUnitIn(title);
  if (rate) return settleUnit(rate, title, "rate");
  const bracketed = /[([](?:in )?([^)\]]+)[)\]]$/.exec(title)?.[1];
  const unit = COLUMNS.read(title)?.unit || bracketed || unitIn(title, role === "time" ? isDurationUnit : isSizeUnit);
  if (role === "time") return unit;
  const leading = /^\p{L}+/u.exec(title)?.[0] ?? "";
  return settleUnit(unit || (isSizeUnit(leading) ? leading : ""), title, "dataSize");
}

function rateUnitIn(title: string): string {
  return unitIn(title, (unit) => rateUnit(unit) !== null);
}
