import type { Visit } from "./trace.js";

const RUN_PACKETS = 2 ** 18;
/** Nine bytes hold 63 bits. */
const MOST_PACKED_BYTES = 2 * 9;

/** Packets in the order of time, each as its gap in nanoseconds and its bytes, seven bits to a byte. */
interface Run {
  readonly startNanoseconds: number;
  readonly packed: Uint8Array;
}

/** Holds a long trace exactly, in three to seven bytes a packet. Packets may be added in any order. */
export class PackedTrace {
  private readonly runs: Run[] = [];
  private readonly times: Float64Array;
  private readonly sizes: Uint32Array;
  private readonly scratch: Uint8Array;
  private pending = 0;
  private earliest = Infinity;
  private latest = -Infinity;

  constructor(runPackets = RUN_PACKETS) {
    this.times = new Float64Array(runPackets);
    this.sizes = new Uint32Array(runPackets);
    this.scratch = new Uint8Array(runPackets * MOST_PACKED_BYTES);
  }

  get hasTwoInstants(): boolean {
    return this.latest > this.earliest;
  }

  /** Both are whole numbers. */
  add(nanoseconds: number, bytes: number): void {
    this.earliest = Math.min(this.earliest, nanoseconds);
    this.latest = Math.max(this.latest, nanoseconds);
    this.times[this.pending] = nanoseconds;
    this.sizes[this.pending++] = bytes;
    if (this.pending === this.times.length) this.packRun();
  }

  /** Merges the runs. Those of a capture in order never overlap, so that one is open at a time. */
  forEach(visit: Visit): void {
    this.packRun();
    const waiting = this.runs.map((run) => new Cursor(run)).sort((a, b) => a.nanoseconds - b.nanoseconds);
    for (let cursor = waiting.shift(); cursor; cursor = waiting.shift()) {
      const until = waiting.at(0)?.nanoseconds ?? Infinity;
      do visit((cursor.nanoseconds - this.earliest) / 1e9, 8 * cursor.bytes, 0);
      while (cursor.advance() && cursor.nanoseconds <= until);
      const { nanoseconds } = cursor;
      if (nanoseconds === Infinity) continue;
      const place = waiting.findIndex((other) => other.nanoseconds > nanoseconds);
      waiting.splice(place < 0 ? waiting.length : place, 0, cursor);
    }
  }

  private packRun(): void {
    const { sizes, scratch, pending } = this;
    if (pending === 0) return;
    const times = this.times.subarray(0, pending);
    const isSorted = times.every((time, i) => i === 0 || time >= times[i - 1]);
    const order = isSorted ? null : Uint32Array.from(times.keys()).sort((a, b) => times[a] - times[b]);
    const startNanoseconds = times[order?.[0] ?? 0];
    let [length, previous] = [0, startNanoseconds];
    for (let i = 0; i < pending; i++) {
      const packet = order ? order[i] : i;
      length = pack(scratch, pack(scratch, length, times[packet] - previous), sizes[packet]);
      previous = times[packet];
    }
    this.runs.push({ startNanoseconds, packed: scratch.slice(0, length) });
    this.pending = 0;
  }
}

/** Returns where the next number goes. */
function pack(bytes: Uint8Array, start: number, value: number): number {
  let [at, rest] = [start, value];
  for (; rest >= 128; rest = Math.floor(rest / 128)) bytes[at++] = 128 | (rest & 127);
  bytes[at] = rest;
  return at + 1;
}

class Cursor {
  /** Infinite after the last packet. */
  nanoseconds: number;
  bytes = 0;
  private at = 0;
  private readonly packed: Uint8Array;

  constructor({ startNanoseconds, packed }: Run) {
    this.nanoseconds = startNanoseconds;
    this.packed = packed;
    this.advance();
  }

  advance(): boolean {
    if (this.at === this.packed.length) {
      this.nanoseconds = Infinity;
      return false;
    }
    this.nanoseconds += this.unpack();
    this.bytes = this.unpack();
    return true;
  }

  private unpack(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.packed[this.at++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }
}
