import { InputError } from "../../../network/input-error.js";

/** One packet of a capture. Its bytes are `data` from `start` to `end`, and are gone once the handler returns. */
export interface CapturedPacket {
  readonly seconds: number;
  readonly nanoseconds: number;
  /** Its original length, however little of it was captured. */
  readonly lengthBytes: number;
  readonly interfaceNumber: number;
  readonly linkType: number;
  readonly data: DataView;
  readonly start: number;
  readonly end: number;
}

export type OnPacket = (packet: CapturedPacket) => void;

/** A file format that is a run of records, each of which starts with its length. */
export interface RecordFormat {
  /** The length of the record at `at`, from its first `RECORD_HEAD_BYTES`. */
  lengthAt(data: DataView, at: number): number;
  read(data: DataView, at: number, length: number): void;
}

const RECORD_HEAD_BYTES = 12;
const MOST_RECORD_BYTES = 16 * 1024 * 1024;

export function corrupt(cause: string): InputError {
  return new InputError(`The capture is corrupt: ${cause}.`);
}

export function checkLengths(capturedBytes: number, originalBytes: number): void {
  if (originalBytes > MOST_RECORD_BYTES) throw corrupt(`a packet claims ${originalBytes} bytes`);
  if (capturedBytes > originalBytes)
    throw corrupt(`${capturedBytes} bytes were captured of a packet of ${originalBytes}`);
}

/** Hands each whole record to the format, and holds no more of the file than one record and one chunk. */
export async function readRecords(chunks: AsyncIterable<Uint8Array>, format: RecordFormat): Promise<void> {
  let buffer = new Uint8Array(0);
  let [filled, bytesDone] = [0, 0];
  for await (const chunk of chunks) {
    if (filled + chunk.length > buffer.length) {
      const larger = new Uint8Array(2 * (filled + chunk.length));
      larger.set(buffer.subarray(0, filled));
      buffer = larger;
    }
    buffer.set(chunk, filled);
    filled += chunk.length;
    const used = readWhole(new DataView(buffer.buffer, 0, filled), format, bytesDone);
    if (used > 0) buffer.copyWithin(0, used, filled);
    filled -= used;
    bytesDone += used;
  }
  if (filled > 0) {
    throw new InputError(
      `The capture is cut short in the record at byte ${bytesDone}. ` +
        "To fit the packets before it, copy them with: editcap FILE whole.pcapng",
    );
  }
}

/** Returns how many bytes it read. */
function readWhole(data: DataView, format: RecordFormat, bytesBefore: number): number {
  let at = 0;
  try {
    while (at + RECORD_HEAD_BYTES <= data.byteLength) {
      const length = format.lengthAt(data, at);
      if (length < RECORD_HEAD_BYTES || length > MOST_RECORD_BYTES) throw corrupt(`a record claims ${length} bytes`);
      if (at + length > data.byteLength) break;
      format.read(data, at, length);
      at += length;
    }
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Byte ${bytesBefore + at}: ${error.message}`) : error;
  }
  return at;
}
