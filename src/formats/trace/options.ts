import type { TextOptions } from "../network-file.js";

export interface TraceOptions extends TextOptions {
  /** A column's heading, or its number from 1. */
  readonly timeColumn?: string;
  readonly sizeColumn?: string;
  /** For bare numbers, in place of the heading's unit. That of sizes may be a rate. */
  readonly timeUnit?: string;
  readonly sizeUnit?: string;
  /** STAMPS or GAPS, in place of what the file suggests. */
  readonly times?: string;
  /** PACKETS, INTERVALS, COUNTER or FLOWS, likewise. */
  readonly sizes?: string;
  /** The columns that multiply each size, or "none". */
  readonly multiplyBy?: readonly string[];
  /** The interval of a series that has no times. */
  readonly slotSeconds?: number;
}
