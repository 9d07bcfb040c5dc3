import type { OnOffTraffic } from "../../network/traffic.js";
import type { Random } from "../random.js";
import { type Fluid, PacketCutter } from "./packet-cutter.js";
import type { Sender, SimulatedTraffic } from "./sender.js";

export const onOff: SimulatedTraffic<OnOffTraffic> = {
  merges: (isFluid) => isFluid,
  sender: onOffSender,
  fluidGrainBits: ({ peakBps, meanOnSeconds }) => peakBps * meanOnSeconds,
};

/** The sum of `sources` independent on-off fluids, cut into packets. */
function onOffSender(traffic: OnOffTraffic, packetBits: number, sources: number): Sender {
  const { peakBps, meanOnSeconds, meanOffSeconds } = traffic;
  const cycleSeconds = meanOnSeconds + meanOffSeconds;
  const meanRateBps = (sources * peakBps * meanOnSeconds) / cycleSeconds;
  return {
    meanRateBps,
    packetsPerSecond: meanRateBps / packetBits,
    startEvents: sources,
    eventsPerSecond: (2 * sources) / cycleSeconds,
    states: 1,
    memorySeconds: (meanOnSeconds * meanOffSeconds) / cycleSeconds,
    start: (outlet) => new PacketCutter(new OnOffFluid(traffic, sources, outlet.random), packetBits, outlet).start(),
  };
}

/** Only the number of sources that are on matters: a birth-death chain. */
class OnOffFluid implements Fluid {
  bits = 0;
  private sourcesOn = 0;

  constructor(
    private readonly traffic: OnOffTraffic,
    private readonly sources: number,
    private readonly random: Random,
  ) {
    const onProbability = traffic.meanOnSeconds / (traffic.meanOnSeconds + traffic.meanOffSeconds);
    for (let source = 0; source < sources; source++) if (random.uniform() < onProbability) this.sourcesOn++;
  }

  change(nowSeconds: number): number {
    const { peakBps, meanOnSeconds, meanOffSeconds } = this.traffic;
    const rateBps = this.sourcesOn * peakBps;
    const stopsPerSecond = this.sourcesOn / meanOnSeconds;
    const changesPerSecond = stopsPerSecond + (this.sources - this.sourcesOn) / meanOffSeconds;
    this.sourcesOn += this.random.uniform() * changesPerSecond < stopsPerSecond ? -1 : 1;
    const seconds = this.random.exponential(1 / changesPerSecond);
    this.bits = rateBps * seconds;
    return nowSeconds + seconds;
  }
}
