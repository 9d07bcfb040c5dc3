import { flowFlags } from "./flow-filter.js";
import type { Headers } from "./headers.js";

export interface CapturedFlow {
  /** The options of `fit` that pick it. */
  readonly options: string;
  readonly packets: number;
  readonly bytes: number;
}

const MOST_FLOWS = 20_000;
const MOST_LISTED = 10;

/** Counts each flow's packets and bytes. When it is full it forgets the smaller half, so a count may then be too low. */
export class FlowTally {
  private flows = new Map<string, { headers: Headers; packets: number; bytes: number }>();

  add(headers: Headers, bytes: number): void {
    const { source, destination, protocol, sourcePort, destinationPort } = headers;
    const key = String.fromCharCode(protocol ?? 256, sourcePort ?? 0, destinationPort ?? 0) + source + destination;
    const flow = this.flows.get(key);
    if (flow) {
      flow.packets++;
      flow.bytes += bytes;
      return;
    }
    if (this.flows.size === MOST_FLOWS) {
      this.flows = new Map([...this.flows].sort(([, a], [, b]) => b.bytes - a.bytes).slice(0, MOST_FLOWS / 2));
    }
    this.flows.set(key, { headers, packets: 1, bytes });
  }

  largest(): CapturedFlow[] {
    return [...this.flows.values()]
      .sort((a, b) => b.bytes - a.bytes)
      .slice(0, MOST_LISTED)
      .map(({ headers, packets, bytes }) => ({ options: flowFlags(headers), packets, bytes }));
  }
}
