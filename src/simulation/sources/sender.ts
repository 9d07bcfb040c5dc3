import type { Agenda } from "../agenda.js";
import type { Random } from "../random.js";

/** All that the simulator knows of a traffic model. */
export interface SimulatedTraffic<Traffic> {
  /** Whether one sender can stand for many independent sources. If not, `sources` is always 1. */
  merges(isFluid: boolean): boolean;
  sender(traffic: Traffic, packetBits: number, sources: number): Sender;
  /** The amount in which its data comes when it is a fluid. Zero if it has none. */
  fluidGrainBits(traffic: Traffic): number;
  /** Which behaviour was chosen, where the model allows many. */
  readonly note?: string;
}

/** What a source acts on. */
export interface Outlet {
  readonly agenda: Agenda;
  readonly random: Random;
  send(bits: number, nowSeconds: number): void;
}

/** A traffic model made ready to draw from: some independent sources that send as one stream of packets. */
export interface Sender {
  readonly meanRateBps: number;
  readonly packetsPerSecond: number;
  /** Its work beside sending packets: once to start, and then on average. */
  readonly startEvents: number;
  readonly eventsPerSecond: number;
  /** How many of its sources need a state of their own. */
  readonly states: number;
  /** About how long it remembers its state. */
  readonly memorySeconds: number;
  /** Puts it on the agenda, in its stationary state at time zero. */
  start(outlet: Outlet): void;
}
