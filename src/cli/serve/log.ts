import { type Logger, pino, stdTimeFunctions } from "pino";

/** What may wait for a slow reader of standard output. */
const MOST_BUFFERED_BYTES = 1 << 20;

/** One JSON object a line, on standard output. A reader that stalls or leaves costs lines, and never holds up a request. */
export function createLog(level: string): Logger {
  const { stdout } = process;
  let dropped = 0;
  const write = (line: string): void => {
    if (stdout.writableLength > MOST_BUFFERED_BYTES) dropped++;
    else stdout.write(line);
  };
  const formatters = { level: (label: string) => ({ level: label }) };
  const log = pino({ level, formatters, timestamp: stdTimeFunctions.isoTime }, { write });
  stdout.on("error", () => {});
  stdout.on("drain", () => {
    if (dropped > 0) log.warn({ dropped }, "Log lines were dropped, since standard output was not read");
    dropped = 0;
  });
  return log;
}
