import { invalid, quote } from "../../../network/input-error.js";
import { formatAddress, parsePrefix } from "./address.js";
import { hasPorts, type Headers, PROTOCOLS } from "./headers.js";

/** A packet must meet all that are given. `host` and `port` may be at either end. */
export interface FlowOptions {
  readonly host?: string;
  readonly src?: string;
  readonly dst?: string;
  readonly port?: string;
  readonly srcPort?: string;
  readonly dstPort?: string;
  readonly protocol?: string;
  readonly interface?: string;
}

/** Null where the packet does not show enough to tell. */
type Test = (headers: Headers) => boolean | null;

export interface FlowFilter {
  readonly interfaceNumber: number | null;
  readonly tests: readonly Test[];
}

export function parseFlowFilter(options: FlowOptions): FlowFilter {
  const tests: Test[] = [];
  const byAddress = (text: string | undefined, flag: string, ...ends: ("source" | "destination")[]): void => {
    if (text === undefined) return;
    const isWithin = parsePrefix(text, flag);
    tests.push((headers) => ends.some((end) => isWithin(headers[end])));
  };
  const byPort = (text: string | undefined, flag: string, ...ends: ("sourcePort" | "destinationPort")[]): void => {
    if (text === undefined) return;
    const port = wholeNumber(text, flag, 65_535);
    tests.push((headers) =>
      headers.sourcePort === null && hasPorts(headers.protocol) ? null : ends.some((end) => headers[end] === port),
    );
  };
  byAddress(options.host, "--host", "source", "destination");
  byAddress(options.src, "--src", "source");
  byAddress(options.dst, "--dst", "destination");
  byPort(options.port, "--port", "sourcePort", "destinationPort");
  byPort(options.srcPort, "--src-port", "sourcePort");
  byPort(options.dstPort, "--dst-port", "destinationPort");
  if (options.protocol !== undefined) {
    const wanted = parseProtocol(options.protocol);
    tests.push(({ protocol }) => (protocol === null ? null : protocol === wanted));
  }
  const interfaceNumber =
    options.interface === undefined ? null : wholeNumber(options.interface, "--interface", 65_535);
  return { interfaceNumber, tests };
}

/** Null if the packet may belong to the flow, but does not show it. */
export function isInFlow({ tests }: FlowFilter, headers: Headers | "none" | "unknown"): boolean | null {
  if (tests.length === 0) return true;
  if (typeof headers === "string") return headers === "none" ? false : null;
  const answers = tests.map((test) => test(headers));
  return !answers.includes(false) && (answers.includes(null) ? null : true);
}

/** The options that pick this flow. */
export function flowFlags({ source, destination, protocol, sourcePort, destinationPort }: Headers): string {
  const flags = {
    protocol: Object.entries(PROTOCOLS).find(([, number]) => number === protocol)?.[0] ?? protocol,
    src: formatAddress(source),
    "src-port": sourcePort,
    dst: formatAddress(destination),
    "dst-port": destinationPort,
  };
  return Object.entries(flags)
    .flatMap(([flag, value]) => (value === null ? [] : [`--${flag} ${value}`]))
    .join(" ");
}

function parseProtocol(text: string): number {
  const named = Object.entries(PROTOCOLS).find(([name]) => name === text.toLowerCase());
  return named?.[1] ?? wholeNumber(text, "--protocol", 255, `${Object.keys(PROTOCOLS).join(", ")} or `);
}

function wholeNumber(text: string, flag: string, most: number, others = ""): number {
  if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
  throw invalid([flag], `must be ${others}a number from 0 to ${most}, not ${quote(text)}`);
}
