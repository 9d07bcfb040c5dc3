import { InputError, quote } from "../../network/input-error.js";
import type { Row } from "../csv/table.js";

interface Report {
  readonly titles: readonly string[];
  /** Has a group for each title. */
  readonly line: RegExp;
  /** A line that starts so holds data, and must match `line`. */
  readonly start: RegExp;
}

/** Windows' consoles save the arrow in their own code pages. */
const ARROW = "(?:→|->|ΓåÆ|ÔåÆ|â†’|\\?+)";
const TIME = String.raw`((?:\d{4}-\d\d-\d\d )?\d[\d:.,]*)`;

const REPORTS: readonly Report[] = [
  {
    // Number, time, source → destination, protocol, length. A number before an arrow is a port.
    titles: ["time", "frame length (bytes)"],
    line: new RegExp(String.raw`^\d+ ${TIME} (?:\S+ ){0,3}?${ARROW} (?:\S+ ){1,5}?(\d+)(?: (?!${ARROW} )|$)`),
    start: /^\d+ \d/,
  },
  {
    // -z io,stat
    titles: ["interval start (s)", "bytes"],
    line: /^\| ?([\d.,]+) ?<> ?(?:[\d.,]+|Dur) ?\| ?\d+ ?\| ?(\d+) ?\|[ |]*$/,
    start: /^\|.*<>/,
  },
];
const TCPDUMP_LINE = /^[\d:. -]+ (?:\S+ (?:In|Out) )?IP6? \S+ > \S+:/;
const SNIFFED_LINES = 50;
const LONGEST_START = 300;

/** The times and lengths of what tshark prints for people. Null for any other text. */
export function readTsharkReport(text: string): { titles: readonly string[]; rows: Row[] } | null {
  const tidy = (line: string): string => line.slice(0, LONGEST_START).trim().replace(/\s+/g, " ");
  const sample = text.split("\n", SNIFFED_LINES).map(tidy);
  if (sample.some((line) => TCPDUMP_LINE.test(line))) {
    throw new InputError(
      "The lengths that tcpdump prints leave out the headers. Give the capture itself: tcpdump -w FILE.",
    );
  }
  const report = REPORTS.find(({ line }) => sample.some((each) => line.test(each)));
  if (!report) return null;
  const rows = text.split("\n").flatMap((raw, index) => {
    const line = tidy(raw);
    if (!report.start.test(line)) return [];
    const cells = report.line.exec(line)?.slice(1);
    if (!cells) throw new InputError(`Line ${index + 1} of tshark's output shows no time and length: ${quote(line)}.`);
    return [{ number: index + 1, cells }];
  });
  return { titles: report.titles, rows };
}
