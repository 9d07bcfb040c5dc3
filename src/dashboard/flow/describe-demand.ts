import { mapValues } from "../../network/declaration.js";
import { formatDataSize, formatRate } from "../../network/quantities/format.js";
import { type Traffic, TRAFFIC_MODELS } from "../../network/traffic.js";
import type { Demand } from "../api/fields.js";
import { count, duration } from "../format.js";

export const TRAFFIC_LABELS: Readonly<Record<string, string>> = mapValues(TRAFFIC_MODELS, ({ label }) => label);

/** The fields of any traffic model that hold one number. */
type Parameter<Model = Traffic> = Model extends unknown
  ? { [Key in keyof Model]: Model[Key] extends number ? Key : never }[keyof Model]
  : never;

export function describeTraffic({ traffic, sources }: Demand): string {
  const { kind, rateBps, burstBits, peakBps, packets, intervalSeconds, meanOnSeconds, meanOffSeconds, slotSeconds } =
    traffic;
  const terms: Record<Parameter, string | false> = {
    rateBps: rateBps !== null && formatRate(rateBps),
    burstBits: burstBits !== null && `${formatDataSize(burstBits)} burst`,
    peakBps: peakBps !== null && `${formatRate(peakBps)} peak`,
    packets: packets !== null && `${count(packets, "packet")} in ${duration(intervalSeconds)}`,
    intervalSeconds: false,
    meanOnSeconds: meanOnSeconds !== null && `${duration(meanOnSeconds)} on`,
    meanOffSeconds: meanOffSeconds !== null && `${duration(meanOffSeconds)} off`,
    slotSeconds: slotSeconds !== null && `${duration(slotSeconds)} slots`,
  };
  const parameters = Object.values(terms).filter(Boolean).join(", ");
  return `${sources > 1 ? `${count(sources)} × ` : ""}${TRAFFIC_LABELS[kind] ?? kind} (${parameters})`;
}

export function describeDemand(demand: Demand): string {
  const { packetBits, minPacketBits, trafficClass, correlationGroup } = demand;
  const smallest = minPacketBits === null || minPacketBits === packetBits ? "" : `${formatDataSize(minPacketBits)} to `;
  const facts = [
    describeTraffic(demand),
    packetBits > 0 ? `${smallest}${formatDataSize(packetBits)} packets` : "fluid",
    trafficClass > 0 && `class ${trafficClass}`,
    correlationGroup !== null && `correlation group ${correlationGroup}`,
  ];
  return facts.filter(Boolean).join(" · ");
}
