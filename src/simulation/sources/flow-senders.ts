import type { Flow } from "../../network/flow.js";
import { InputError } from "../../network/input-error.js";
import type { Traffic, TrafficKind, TrafficOf } from "../../network/traffic.js";
import { periodic, tokenBucket } from "./bursts.js";
import { onOff } from "./on-off.js";
import { poisson } from "./poisson.js";
import type { Sender, SimulatedTraffic } from "./sender.js";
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
}

export function sendersOf(flow: Flow, fluidPacketBits: number): FlowSenders {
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
  const sender = simulated.sender(traffic, isFluid ? fluidPacketBits : flow.packetBits, independent / senders);
  return { flow, sender, senders, copies };
}
