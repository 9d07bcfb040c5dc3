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
const COUNTS = [
  ...PACKET_COUNTS,
  ...["npkts", "npackets", "ipkt", "opkt", "pakete", "datagrams", "messages", "msgs", "requests", "counts", "cnt"],
  ...["anzahl", "qty", "quantity", "repeat", "repeats", "repetitions", "occurrences", "copies", "multiplicity"],
];
const NOT_OF_TRAFFIC = [
  ...["byte", "bytes", "octet", "octets", "bits", "size", "len", "length"],
  ...["hop", "hops", "error", "errors", "drop", "dropped", "lost"],
];
const DIRECTIONS = [
  ...["in", "out", "inbound", "outbound", "ingress", "egress", "rx", "tx", "sent", "received"],
  ...["up", "down", "upload", "download"],
];
/** Numbers that say nothing of how much was sent. */
const LABELS = [
  ...["no", "nr", "num", "number", "index", "idx", "id", "row", "unnamed", "seq", "sequence", "ack"],
  ...["port", "srcport", "dstport", "sport", "dport", "ttl", "live", "window", "vlan", "proto", "protocol"],
  ...["source", "destination", "addr", "address", "tos", "dscp", "flags", "checksum"],
];
/** Numbers that are neither times nor sizes. */
const OTHER_WORDS = [...LABELS, ...PACKET_COUNTS];

const hasWord = (title: string, words: readonly string[]): boolean =>
  wordsOf(title).some((word) => words.includes(word));

/** The role that a heading surely has. */
export function namedRole(title: string): Role | null {
  return COLUMNS.read(title)?.key ?? null;
}

/** The role that a heading suggests. "other" if it speaks against both. */
export function suggestedRole(title: string): Role | "other" | null {
  if (namesSampling(title)) return "other";
  if (hasWord(title, ["bytes", "octets", "bits"]) || rateUnitIn(title)) return "size";
  if (hasWord(title, OTHER_WORDS) || title === "#") return "other";
  if (mentions(title, [...SIZE.hints, ...RATE.hints])) return "size";
  if (mentions(title, [...GAP_HINTS, "interval", "uptime"]) || isDurationUnit(title)) return "time";
  return hasWord(title, ["start", "first", "begin"]) ? "time" : COLUMNS.resembled(title);
}

export const namesGaps = (title: string): boolean => mentions(title, GAP_HINTS);
export const namesPacketCounts = (title: string): boolean =>
  hasWord(title, PACKET_COUNTS) && suggestedRole(title) === "other";
export const namesIntervals = (title: string): boolean => hasWord(title, ["interval", "bin", "slot"]);
export const namesDuration = (title: string): boolean => hasWord(title, ["duration", "dur", "td", "dauer"]);
export const namesEnd = (title: string): boolean => hasWord(title, ["end", "last", "stop", "te", "etime"]);
export const namesDirection = (title: string): boolean => hasWord(title, DIRECTIONS);
export const namesPackets = (title: string): boolean => /pac?ket|pkt|frame|datagram|pps/i.test(title);
export const namesPerSecond = (title: string): boolean => /pps|(?:\/|per.?)s(?:ec(?:ond)?)?\b|rate/i.test(title);
export const namesLength = (title: string): boolean => hasWord(title, ["size", "len", "length"]);
export const namesAverage = (title: string): boolean => hasWord(title, ["avg", "average", "mean"]);
export const namesLabels = (title: string): boolean => hasWord(title, LABELS);
export const namesRate = (title: string): boolean => mentions(title, RATE.hints);
/** SNMP's TimeTicks are hundredths of a second. */
export const namesTimeTicks = (title: string): boolean => /sys.?uptime|time.?ticks/i.test(title);

export function namesCounter(title: string): boolean {
  return (
    /if.?(?:hc)?.?(?:in|out).?octets|counter|cumul|bytes.total/i.test(title) && !namesGaps(title) && !rateUnitIn(title)
  );
}

/** One row in so many was kept, or each stands for so many. */
export function namesSampling(title: string): boolean {
  return (
    /sampling|sampl(?:e|er).?(?:rate|ratio|interval)/i.test(title) ||
    (hasWord(title, ["weight", "multiplier", "factor", "scale"]) && !hasWord(title, ["window"]))
  );
}

/** How many packets, requests or the like a row stands for. */
export function namesCount(title: string): boolean {
  const isCount =
    hasWord(title, COUNTS) || /^n$|^(?:n|num|number|no\.? of)[ _]\w|^(?:packet|pkt|frame).?rate/i.test(title);
  return isCount && !hasWord(title, NOT_OF_TRAFFIC);
}

/** As `frame.len`, "Length" and "bytes per packet" do. */
export function namesPacketSize(title: string): boolean {
  return (
    hasWord(title, ["len", "length", "bpp"]) ||
    /(?:packet|pkt|frame).?size|(?:per|\/).?(?:packet|pkt|frame)/i.test(title)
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
export function unitOf(heading: string, role: Role): string {
  // A direction may be glued to its unit. sar writes `txkB/s`, and means 1,024 bytes.
  const title = heading
    .replace(/^(rx|tx|r|w)kB\/s$/, "$1 KiB/s")
    .replace(/^(rx|tx|in|out|r|w)(?=[kmg](?:i?B|bps|bit|byte))/, "$1 ");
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
