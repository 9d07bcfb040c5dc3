import { formatDataSize, formatRate } from "../../network/quantities/format.js";
import type { Demand } from "../api/fields.js";
import { count, duration } from "../format.js";

export const TRAFFIC_LABELS: Readonly<Record<string, string>> = {
  tokenBucket: "Token bucket",
  poisson: "Poisson",
  onOff: "On-off",
  periodic: "Periodic",
  slotted: "Slotted",
  ebb: "Exponentially bounded",
};

export function describeTraffic({ traffic, sources }: Demand): string {
  const { kind, rateBps, burstBits, peakBps, packets, intervalSeconds, meanOnSeconds, meanOffSeconds, slotSeconds } =
    traffic;
  const terms = [
    rateBps !== null && formatRate(rateBps),
    burstBits !== null && `${formatDataSize(burstBits)} burst`,
    peakBps !== null && `${formatRate(peakBps)} peak`,
    packets !== null && `${count(packets, "packet")} in ${duration(intervalSeconds)}`,
    meanOnSeconds !== null && `${duration(meanOnSeconds)} on, ${duration(meanOffSeconds)} off`,
    slotSeconds !== null && `${duration(slotSeconds)} slots`,
  ];
  return `${sources > 1 ? `${count(sources)} × ` : ""}${TRAFFIC_LABELS[kind] ?? kind} (${terms.filter(Boolean).join(", ")})`;
}

export function describeDemand(demand: Demand): string {
  const { packetBits, trafficClass, correlationGroup } = demand;
  const facts = [
    describeTraffic(demand),
    packetBits > 0 ? `${formatDataSize(packetBits)} packets` : "fluid",
    trafficClass > 0 && `class ${trafficClass}`,
    correlationGroup !== null && `correlation group ${correlationGroup}`,
  ];
  return facts.filter(Boolean).join(" · ");
}
