/** A state of a process, with the logarithm of the eigenvector h there. The stationary mean of h is 1. */
export interface State {
  /** The least rate at which the process brings work in this state. */
  readonly rateBps: number;
  readonly logWeight: number;
}

/** A process at one θ: looking back over a span s, h(state) · exp(θ·(A(s) − rateBps·s)) is a supermartingale. */
export interface Tilt {
  /** The effective bandwidth. Infinity where there is none. */
  readonly rateBps: number;
  /** For a slotted process, as of a slot boundary. */
  readonly states: readonly State[];
  /** ln of that supermartingale's mean as seen by one of the source's own bits. It is at most 0 for anyone else. */
  readonly logTagged: number;
  /** E exp(θ·A(t)) <= exp(logSpan + θ·rateBps·t). */
  readonly logSpan?: number;
  /** ln E exp(θ·overshoot) is at least this when a whole slot takes the queue past a level. */
  readonly logOvershoot?: number;
}

/** Work that comes to a queue, as a fluid or in jumps. Random service is a process that brings negative work. */
export interface Process {
  readonly kind: "steady" | "modulated" | "memoryless";
  readonly meanRateBps: number;
  /** Infinity if it can make a queue grow in any state. */
  readonly peakBps: number;
  /** The size of a typical burst, which sets the scale of θ. */
  readonly grainBits: number;
  readonly slotSeconds: number | null;
  tilt(theta: number): Tilt;
}

export const ONE_STATE: readonly State[] = [{ rateBps: 0, logWeight: 0 }];

export function steadyProcess(rateBps: number): Process {
  const tilt = { rateBps, states: [{ rateBps, logWeight: 0 }], logTagged: 0 };
  return { kind: "steady", meanRateBps: rateBps, peakBps: rateBps, grainBits: 0, slotSeconds: null, tilt: () => tilt };
}
