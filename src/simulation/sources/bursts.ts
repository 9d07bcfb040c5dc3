import type { PeriodicTraffic, TokenBucketTraffic } from "../../network/traffic.js";
import type { Actor } from "../agenda.js";
import type { Outlet, Sender, SimulatedTraffic } from "./sender.js";
import { type Allowance, restInPeriods, trainSender } from "./trains.js";

const ROUNDING = 1e-9;

export const tokenBucket: SimulatedTraffic<TokenBucketTraffic> = {
  merges: () => false,
  sender: (traffic, packetBits, _, freedom) =>
    freedom
      ? trainSender(bucketAllowance(traffic, packetBits), packetBits, freedom)
      : burstSender(greedyPattern(traffic, packetBits)),
  bucket: ({ rateBps, burstBits }, packetBits) => ({ rateBps, depthBits: Math.max(burstBits, packetBits) }),
  fluidGrainBits: ({ burstBits }) => burstBits,
};

export const periodic: SimulatedTraffic<PeriodicTraffic> = {
  merges: () => false,
  sender(traffic, packetBits, _, freedom) {
    if (freedom) return trainSender(periodicAllowance(traffic), packetBits, freedom);
    const { packets, intervalSeconds: periodSeconds } = traffic;
    return burstSender({ burstBits: packets * packetBits, packetBits, peakBps: Infinity, periodSeconds });
  },
  bucket: ({ packets, intervalSeconds }, packetBits) => ({
    rateBps: (packets * packetBits) / intervalSeconds,
    depthBits: packets * packetBits,
  }),
  fluidGrainBits: () => 0,
};

function bucketAllowance(traffic: TokenBucketTraffic, packetBits: number): Allowance {
  const { rateBps, burstBits, peakBps } = traffic;
  const { burstBits: burst, periodSeconds } = greedyPattern(traffic, packetBits);
  return {
    counts: "bits",
    burst,
    periodSeconds,
    earnedIn: (seconds) => rateBps * seconds,
    earliestSeconds: (bits) =>
      Math.max(0, (bits - packetBits) / peakBps, (bits - Math.max(burstBits, packetBits)) / rateBps),
  };
}

function periodicAllowance({ packets, intervalSeconds }: PeriodicTraffic): Allowance {
  return {
    counts: "packets",
    burst: packets,
    periodSeconds: intervalSeconds,
    earnedIn: (seconds) => packets * Math.floor(seconds / intervalSeconds),
    earliestSeconds: (count) => Math.floor((count - 1) / packets) * intervalSeconds,
  };
}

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
      this.burstStartSeconds += (1 + restInPeriods(random)) * periodSeconds;
      this.sentPackets = 0;
    }
    const offsetSeconds = Math.min(this.sentPackets * packetBits, burstBits - packetBits) / peakBps;
    agenda.schedule(this, Math.max(agenda.nowSeconds, this.burstStartSeconds + offsetSeconds));
  }
}
