import { type Flow, smallestPacketBitsOf } from "../../network/flow.js";
import { InputError } from "../../network/input-error.js";
import type { Traffic, TrafficKind, TrafficOf } from "../../network/traffic.js";
import { periodic, tokenBucket } from "./bursts.js";
import { onOff } from "./on-off.js";
import { poisson } from "./poisson.js";
import type { Conduct } from "../conduct.js";
import type { Scope } from "../scope.js";
import type { Bucket, Freedom, Sender, SimulatedTraffic } from "./sender.js";
import { slotted } from "./slotted.js";

/** Null for a model that is only a bound. */
const SIMULATED_TRAFFIC: { [Kind in TrafficKind]: SimulatedTraffic<TrafficOf<Kind>> | null } = {
  tokenBucket,
  periodic,
  poisson,
  onOff,
  slotted,
  ebb: null,
};

export function simulatedTraffic(kind: TrafficKind): SimulatedTraffic<Traffic> | null {
  return SIMULATED_TRAFFIC[kind];
}

/** All the sources of a flow. */
export interface FlowSenders {
  readonly flow: Flow;
  readonly sender: Sender;
  /** How many independent senders run. */
  readonly senders: number;
  /** How many packets go for each that a sender sends: the sources of a correlation group move in step. */
  readonly copies: number;
  /** Of all its sources together. Null for a model that has none. */
  readonly bucket: Bucket | null;
  readonly choosesSizes: boolean;
}

export function allSendersOf(scope: Scope, fluidPacketBits: number, conduct: Conduct): FlowSenders[] {
  const plain = [...scope.copies.keys()].map((flow) => sendersOf(flow, fluidPacketBits));
  const longestPeriodSeconds = conduct.isAligned
    ? plain.reduce((longest, { bucket, sender }) => Math.max(longest, bucket ? sender.memorySeconds : 0), 0)
    : null;
  return plain.map((senders) => {
    const { flow, bucket } = senders;
    const hasSizes = flow.packetBits > 0 && sizesMatter(flow, scope);
    if (!bucket || !(hasSizes || conduct.isAligned)) return senders;
    const smallestBits = hasSizes ? smallestPacketBitsOf(flow) : flow.packetBits || fluidPacketBits;
    return sendersOf(flow, fluidPacketBits, { smallestBits, packetSizes: conduct.packetSizes, longestPeriodSeconds });
  });
}

/** Elsewhere small packets would only cost events. */
function sizesMatter(flow: Flow, { copies }: Scope): boolean {
  if (flow.minPacketBits || flow.sla?.maxJitterSeconds) return true;
  return (copies.get(flow) ?? []).some(({ link }) => link.overheadBits || link.classes);
}

export function sendersOf(flow: Flow, fluidPacketBits: number, freedom: Freedom | null = null): FlowSenders {
  const { traffic } = flow;
  const simulated = simulatedTraffic(traffic.kind);
  if (!simulated) {
    const message = `Flow "${flow.name}" cannot be simulated: ${traffic.kind} traffic is a bound, not a law to draw from.`;
    throw new InputError(message, ["flow"]);
  }
  const isFluid = flow.packetBits === 0;
  const copies = flow.correlationGroup === null ? 1 : flow.sources;
  const independent = flow.sources / copies;
  const senders = simulated.merges(isFluid) ? 1 : independent;
  const packetBits = isFluid ? fluidPacketBits : flow.packetBits;
  const sender = simulated.sender(traffic, packetBits, independent / senders, freedom);
  const own = simulated.bucket?.(traffic, packetBits);
  const bucket = own ? { rateBps: own.rateBps * flow.sources, depthBits: own.depthBits * flow.sources } : null;
  return { flow, sender, senders, copies, bucket, choosesSizes: (freedom?.smallestBits ?? packetBits) < packetBits };
}
