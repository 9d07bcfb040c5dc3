export type Confidence = 0.95 | 0.99 | 0.9999;

export interface SimulationOptions {
  /** Any whole number. The same seed, network and options give the same result. 1 if omitted. */
  readonly seed?: number | null;
  /** The cap on work, over all replications. */
  readonly maxEvents?: number | null;
  /** Where to report quantiles. If omitted: 0.5, 0.1, 0.01, 0.001, 0.0001 and the probability in the flow's SLA. */
  readonly violationProbabilities?: readonly number[] | null;
  /** Of each two-sided interval. 0.95 if omitted. */
  readonly confidence?: Confidence | null;
  /** The size of the packets that stand in for a fluid. Chosen from the traffic if omitted. */
  readonly fluidPacketBits?: number | null;
  /** The links of the path at whose end a flow with several is measured. The longest in an empty network if omitted. */
  readonly path?: readonly string[] | null;
  /** Token buckets and periodic sources then start together and send all that they may: a search for the worst case. */
  readonly aligned?: boolean | null;
}

/** A measured figure and its confidence interval. Null where the sample cannot tell. */
export interface Estimate {
  readonly value: number | null;
  readonly lower: number;
  readonly upper: number | null;
}

export interface DelayQuantile {
  readonly violationProbability: number;
  readonly delaySeconds: Estimate;
}

export interface BacklogQuantile {
  readonly violationProbability: number;
  readonly backlogBits: Estimate;
}

export interface TailPoint {
  readonly delaySeconds: number;
  readonly violationProbability: Estimate;
}

export interface DelayDistribution {
  readonly quantiles: readonly DelayQuantile[];
  /** By rising delay. */
  readonly tail: readonly TailPoint[];
  /** The probability of exceeding the SLA's `maxDelay`. Null for a flow without an SLA. */
  readonly violationProbability: Estimate | null;
  /** The longest delay seen. */
  readonly maxDelaySeconds: number | null;
}

/** What a simulation saw of one flow. It survives JSON unchanged. */
export interface Simulation {
  readonly flowName: string;
  /** The links of the path that was measured. */
  readonly path: readonly string[];
  readonly seed: number;
  readonly confidence: number;
  readonly replications: number;
  readonly events: number;
  /** Over all replications, without their warm-up. */
  readonly simulatedSeconds: number;
  /** How many of the flow's packets were measured. */
  readonly packets: number;
  /** A lost packet counts as later than any delay. */
  readonly perPacket: DelayDistribution;
  /** The time from an instant until all that the flow had sent by then has arrived or been lost. */
  readonly perInstant: DelayDistribution;
  /** The worst delay within the SLA's horizon. Null unless the SLA is OVER_HORIZON and the cap allows enough horizons. */
  readonly overHorizon: DelayDistribution | null;
  /** The least delay of a packet. Null if none arrived. */
  readonly minDelaySeconds: number | null;
  /** Of the packets that arrived. */
  readonly meanDelaySeconds: Estimate;
  readonly lossProbability: Estimate;
  /** The flow's data in the queues of its path at an instant, counting whole packets until they have been sent. */
  readonly backlog: readonly BacklogQuantile[];
  readonly meanBacklogBits: Estimate;
  /** The size of the packets that stood in for fluids, and about how much delay that can add. Zero without fluids. */
  readonly fluidPacketBits: number;
  readonly fluidErrorSeconds: number;
  /** Sentences on what the sample is too small to tell, and on what was assumed. */
  readonly notes: readonly string[];
}
