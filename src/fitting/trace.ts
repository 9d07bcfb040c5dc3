/** An amount that arrived at some moments of a span of time. A packet's span is zero. */
export type Visit = (startSeconds: number, bits: number, spanSeconds: number) => void;

export interface ListedTrace {
  readonly timesSeconds: readonly number[];
  readonly sizesBits: readonly number[];
  /** Present if each size is the amount of an interval that starts at its time, and may then be zero. */
  readonly spansSeconds?: readonly number[];
  /** A size that a packet within the intervals may have had. */
  readonly packetBits?: number;
}

/** Arrivals in the order of time, from zero. There are at least two instants, and each packet's size is above zero. */
export type Trace = ListedTrace | { forEach(visit: Visit): void };

/** What is known only of packets is null for a series of intervals, and the other way round. */
export interface TraceSummary {
  readonly packets: number | null;
  readonly intervals: number | null;
  readonly durationSeconds: number;
  readonly meanRateBps: number;
  readonly largestPacketBits: number | null;
  readonly smallestPacketBits: number | null;
}

export function eachArrival(trace: Trace, visit: Visit): void {
  if ("forEach" in trace) trace.forEach(visit);
  else trace.sizesBits.forEach((bits, i) => visit(trace.timesSeconds[i], bits, trace.spansSeconds?.[i] ?? 0));
}

export function summarize(trace: Trace): TraceSummary {
  const seen = { count: 0, bits: 0, largest: 0, smallest: Infinity, endSeconds: 0, spanSeconds: 0 };
  eachArrival(trace, (startSeconds, bits, spanSeconds) => {
    seen.count++;
    seen.bits += bits;
    seen.largest = Math.max(seen.largest, bits);
    seen.smallest = Math.min(seen.smallest, bits);
    seen.endSeconds = startSeconds + spanSeconds;
    seen.spanSeconds = spanSeconds;
  });
  const { count, endSeconds } = seen;
  const ofPackets = seen.spanSeconds === 0;
  // The last packet gets a mean gap after it, so that evenly spaced packets have exactly their own rate.
  const durationSeconds = ofPackets ? (endSeconds * count) / (count - 1) : endSeconds;
  return {
    packets: ofPackets ? count : null,
    intervals: ofPackets ? null : count,
    durationSeconds,
    meanRateBps: seen.bits / durationSeconds,
    largestPacketBits: ofPackets ? seen.largest : null,
    smallestPacketBits: ofPackets ? seen.smallest : null,
  };
}

/**
 * What a FIFO queue of this rate holds just after each arrival, by Lindley's recursion. For an interval it is the most that
 * any timing gives: its amount comes at its start if that fills the queue most, and at its end if that leaves most behind.
 */
export function eachBacklog(trace: Trace, rateBps: number, visit: (bits: number) => void): void {
  const left = { bits: 0, atSeconds: 0 };
  eachArrival(trace, (startSeconds, bits, spanSeconds) => {
    const backlogBits = Math.max(0, left.bits - rateBps * Math.max(0, startSeconds - left.atSeconds)) + bits;
    left.bits = Math.max(bits, backlogBits - rateBps * spanSeconds);
    left.atSeconds = startSeconds + spanSeconds;
    visit(backlogBits);
  });
}
