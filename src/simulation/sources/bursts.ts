import type { PeriodicTraffic, TokenBucketTraffic } from "../../network/traffic.js";
import type { Actor } from "../agenda.js";
import type { Outlet, Sender, SimulatedTraffic } from "./sender.js";

/**
 * After one burst in this many, a source rests for a random part of its period. That costs 1% of its rate, and without
 * it a run would only ever see one set of phases.
 */
const BURSTS_PER_PHASE = 50;
const ROUNDING = 1e-9;

const NOTE =
  "Token buckets and periodic sources sent full bursts at random phases. Other patterns within their limits may be worse.";

export const tokenBucket: SimulatedTraffic<TokenBucketTraffic> = {
  merges: () => false,
  sender: (traffic, packetBits) => burstSender(greedyPattern(traffic, packetBits)),
  fluidGrainBits: ({ burstBits }) => burstBits,
  note: NOTE,
};

export const periodic: SimulatedTraffic<PeriodicTraffic> = {
  merges: () => false,
  sender: ({ packets, intervalSeconds }, packetBits) =>
    burstSender({ burstBits: packets * packetBits, packetBits, peakBps: Infinity, periodSeconds: intervalSeconds }),
  fluidGrainBits: () => 0,
  note: NOTE,
};

/** So much at the start of every period: one packet at once, and the rest at `peakBps`. */
interface BurstPattern {
  readonly burstBits: number;
  readonly packetBits: number;
  readonly peakBps: number;
  readonly periodSeconds: number;
}

/** Sends as fast as it may until the bucket is empty, then waits until it is full. */
function greedyPattern({ rateBps, burstBits, peakBps }: TokenBucketTraffic, packetBits: number): BurstPattern {
  const depthBits = Math.max(burstBits, packetBits);
  const bits = peakBps > rateBps ? depthBits + (rateBps * (depthBits - packetBits)) / (peakBps - rateBps) : packetBits;
  return { burstBits: bits, packetBits, peakBps, periodSeconds: bits / Math.min(rateBps, peakBps) };
}

function burstSender(pattern: BurstPattern): Sender {
  const packets = Math.ceil(pattern.burstBits / pattern.packetBits - ROUNDING);
  return {
    meanRateBps: pattern.burstBits / pattern.periodSeconds,
    packetsPerSecond: packets / pattern.periodSeconds,
    startEvents: 1,
    eventsPerSecond: 0,
    states: 1,
    memorySeconds: pattern.periodSeconds,
    start: (outlet) => new BurstSource(pattern, packets, outlet).start(),
  };
}

class BurstSource implements Actor {
  private burstStartSeconds = 0;
  private sentPackets = 0;

  constructor(
    private readonly pattern: BurstPattern,
    private readonly packets: number,
    private readonly outlet: Outlet,
  ) {}

  start(): void {
    const { periodSeconds, peakBps, packetBits } = this.pattern;
    const elapsedSeconds = this.outlet.random.uniform() * periodSeconds;
    this.burstStartSeconds = -elapsedSeconds;
    this.sentPackets = Math.ceil((elapsedSeconds * peakBps) / packetBits);
    this.scheduleNext();
  }

  act(nowSeconds: number): void {
    const { burstBits, packetBits } = this.pattern;
    this.outlet.send(Math.min(packetBits, burstBits - this.sentPackets++ * packetBits), nowSeconds);
    this.scheduleNext();
  }

  private scheduleNext(): void {
    const { burstBits, packetBits, peakBps, periodSeconds } = this.pattern;
    const { agenda, random } = this.outlet;
    if (this.sentPackets >= this.packets) {
      const rest = random.uniform() * BURSTS_PER_PHASE < 1 ? random.uniform() : 0;
      this.burstStartSeconds += (1 + rest) * periodSeconds;
      this.sentPackets = 0;
    }
    const offsetSeconds = Math.min(this.sentPackets * packetBits, burstBits - packetBits) / peakBps;
    agenda.schedule(this, Math.max(agenda.nowSeconds, this.burstStartSeconds + offsetSeconds));
  }
}
