import type { PoissonTraffic } from "../../network/traffic.js";
import type { Actor } from "../agenda.js";
import type { Sender, SimulatedTraffic } from "./sender.js";

export const poisson: SimulatedTraffic<PoissonTraffic> = {
  merges: () => true,
  sender: ({ rateBps }, packetBits, sources) => poissonSender(sources * rateBps, packetBits),
  fluidGrainBits: () => 0,
};

function poissonSender(rateBps: number, packetBits: number): Sender {
  const meanGapSeconds = packetBits / rateBps;
  return {
    meanRateBps: rateBps,
    packetsPerSecond: 1 / meanGapSeconds,
    startEvents: 1,
    eventsPerSecond: 0,
    states: 1,
    memorySeconds: 0,
    start({ agenda, random, send }) {
      const actor: Actor = {
        act(nowSeconds) {
          send(packetBits, nowSeconds);
          agenda.schedule(actor, nowSeconds + random.exponential(meanGapSeconds));
        },
      };
      agenda.schedule(actor, random.exponential(meanGapSeconds));
    },
  };
}
