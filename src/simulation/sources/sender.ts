import type { Agenda } from "../agenda.js";
import type { Conduct } from "../conduct.js";
import type { Random } from "../random.js";

/** All that the simulator knows of a traffic model. */
export interface SimulatedTraffic<Traffic> {
  /** Whether one sender can stand for many independent sources. If not, `sources` is always 1. */
  merges(isFluid: boolean): boolean;
  sender(traffic: Traffic, packetBits: number, sources: number, freedom: Freedom | null): Sender;
  /** Of one source, if the model is a limit and not a law. */
  bucket?(traffic: Traffic, packetBits: number): Bucket;
  /** The amount in which its data comes when it is a fluid. Zero if it has none. */
  fluidGrainBits(traffic: Traffic): number;
}

/** The sustained token bucket to which a regulator holds payload. */
export interface Bucket {
  readonly rateBps: number;
  readonly depthBits: number;
}

/** How a source that only keeps to a limit departs from full bursts of full packets at random phases. */
export interface Freedom {
  readonly smallestBits: number;
  readonly packetSizes: Conduct["packetSizes"];
  /** Of all such sources, if they are aligned. */
  readonly longestPeriodSeconds: number | null;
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
