import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { PackedTrace } from "../fitting/packed-trace.js";
import type { Trace } from "../fitting/trace.js";
import { readTraceFile } from "../formats/read-trace-file.js";
import { type FlowFilter, type FlowOptions, parseFlowFilter } from "../formats/trace/capture/flow-filter.js";
import type { CapturedFlow } from "../formats/trace/capture/flow-tally.js";
import { describeFlows, isCapture, readCapture, SIGNATURE_BYTES } from "../formats/trace/capture/read-capture.js";
import type { TraceOptions } from "../formats/trace/options.js";
import { InputError } from "../network/input-error.js";
import { CommandError } from "./exit.js";
import { fileError } from "./files.js";
import { remark } from "./output/print.js";

export type ReadTraceOptions = TraceOptions & FlowOptions;

export interface ReadTrace {
  readonly trace: Trace;
  /** A capture's largest flows. */
  readonly flows: readonly CapturedFlow[];
  /** What a user must know of the data to use the fit. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

interface Stream {
  readonly start: Uint8Array;
  /** All of it, `start` included. */
  readonly chunks: AsyncIterable<Uint8Array>;
}

const MOST_TEXT_MEGABYTES = 200;
const TABLE_OPTIONS = ["timeColumn", "sizeColumn", "timeUnit", "sizeUnit", "times", "sizes", "multiplyBy"] as const;
const HIDDEN_BURSTS =
  "Amounts for each interval hide the bursts within it. The burst and the seen delays are therefore the worst that the " +
  "amounts allow: one interval's all at its end, and a later one's all at its start. A capture gives a smaller burst.";

/** Reads a capture or a table from a file, or from standard input for `-`, and prints the warnings. */
export async function readTrace(path: string, options: ReadTraceOptions): Promise<ReadTrace> {
  const filter = parseFlowFilter(options);
  const source = path === "-" ? process.stdin : createReadStream(path);
  try {
    const stream = await unpacked(await peek(source));
    const read = await (isCapture(stream.start) ? fromCapture : fromText)(stream, filter, options);
    remark(...read.warnings.map((warning) => `Warning: ${warning}`));
    if (read.flows.length > 1) {
      remark("Warning: Several flows are fitted as one. These options pick the largest:", ...describeFlows(read.flows));
    }
    return read;
  } catch (error) {
    const name = path === "-" ? "Input" : path;
    if (error instanceof InputError) throw new CommandError(`${name}: ${error.message}`);
    const { code, message } = error as NodeJS.ErrnoException;
    if (code?.startsWith("Z_")) throw new CommandError(`${name}: The gzip file is cut short or corrupt: ${message}.`);
    throw fileError("read", path, error);
  } finally {
    source.destroy();
  }
}

async function fromCapture({ start, chunks }: Stream, filter: FlowFilter, options: TraceOptions): Promise<ReadTrace> {
  if (TABLE_OPTIONS.some((option) => options[option] !== undefined)) {
    throw new InputError("A capture states its own times and sizes: leave out the options for a table's columns.");
  }
  const trace = new PackedTrace();
  const capture = await readCapture(start, chunks, filter, (nanoseconds, bytes) => trace.add(nanoseconds, bytes));
  if (!trace.hasTwoInstants) throw new InputError("The trace needs packets at two different times at least.");
  return { trace, ...capture };
}

async function fromText({ chunks }: Stream, filter: FlowFilter, options: TraceOptions): Promise<ReadTrace> {
  if (filter.tests.length > 0 || filter.interfaceNumber !== null) {
    throw new InputError("A flow can be picked only from pcap or pcapng. Give the capture, or only that flow's rows.");
  }
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    length += chunk.length;
    if (length > MOST_TEXT_MEGABYTES * 1e6) {
      throw new InputError(
        `The file is neither pcap nor pcapng, and a table may have ${MOST_TEXT_MEGABYTES} MB at most.`,
      );
    }
  }
  const { warnings, ...trace } = readTraceFile(Buffer.concat(parts), options);
  return { trace, flows: [], notes: trace.spansSeconds ? [HIDDEN_BURSTS] : [], warnings };
}

async function unpacked(stream: Stream): Promise<Stream> {
  const isGzip = stream.start[0] === 0x1f && stream.start[1] === 0x8b;
  // A failure reaches whoever reads the last stream.
  return isGzip ? peek(pipeline(stream.chunks, createGunzip(), () => undefined)) : stream;
}

async function peek(source: AsyncIterable<Uint8Array>): Promise<Stream> {
  const rest = source[Symbol.asyncIterator]();
  let start: Uint8Array = new Uint8Array(0);
  while (start.length < SIGNATURE_BYTES) {
    const next = await rest.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield start;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  return { start, chunks: chunks() };
}
