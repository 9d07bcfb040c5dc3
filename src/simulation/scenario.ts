import { InputError } from "../network/input-error.js";
import { classOf, type Link } from "../network/link.js";
import type { Conduct } from "./conduct.js";
import { fluidPacketBitsFor } from "./fluid-packets.js";
import { offeredBps, type Overload, overloadsOf } from "./overloads.js";
import { bestEffortEventsPerSecond } from "./ports/best-effort.js";
import type { Copy, Scope } from "./scope.js";
import { allSendersOf, type FlowSenders } from "./sources/flow-senders.js";

/** A run lasts at most this many packet times, so that the clock's 53 bits still resolve a delay. */
const LONGEST_RUN_PACKETS = 2 ** 38;

/** What every run of one simulation shares. */
export interface Scenario {
  readonly scope: Scope;
  readonly flowSenders: readonly FlowSenders[];
  readonly conduct: Conduct;
  readonly fluidPacketBits: number;
  /** Of any flow or best effort. */
  readonly largestPacketBits: number;
  /** The work of one run: to set it up, and then on average. */
  readonly startEvents: number;
  readonly eventsPerSecond: number;
  readonly propagationSeconds: number;
  readonly longestRunSeconds: number;
  /** Set where all traffic and service share one slot. Instants are then slot boundaries. */
  readonly slotSeconds: number | null;
  readonly overloads: readonly Overload[];
}

export function scenarioOf(scope: Scope, requestedFluidPacketBits: number | null, conduct: Conduct): Scenario {
  const lawless = scope.links.find((link) => link.service.kind === "ebl");
  if (lawless) {
    const message = `Link "${lawless.name}" cannot be simulated: ebl service is a bound, not a law to draw from.`;
    throw new InputError(message, ["flow"]);
  }
  const fluidPacketBits = fluidPacketBitsFor(scope, requestedFluidPacketBits);
  const flowSenders = allSendersOf(scope, fluidPacketBits, conduct);

  let startEvents = scope.links.length;
  let eventsPerSecond = 0;
  for (const all of flowSenders) {
    const { flow, sender, senders, copies } = all;
    const tree = scope.copies.get(flow) ?? [];
    const packetsPerSecond = sender.packetsPerSecond * senders * copies;
    startEvents += senders * sender.startEvents + tree.length;
    eventsPerSecond += senders * sender.eventsPerSecond + packetsPerSecond;
    for (const copy of tree) eventsPerSecond += hopEventsPerSecond(copy, packetsPerSecond, offeredBps(all, copy.link));
  }
  for (const link of scope.links) {
    const packetsPerSecond = bestEffortEventsPerSecond(link, conduct.bestEffort);
    if (packetsPerSecond > 0) eventsPerSecond += packetsPerSecond + serviceEventsPerSecond(link, link.rateBps);
  }

  const sizesBits = [
    ...flowSenders.map(({ flow }) => flow.packetBits),
    ...scope.links.flatMap(({ classes = [] }) => classes.map(({ bestEffortBits }) => bestEffortBits ?? 0)),
  ];
  const path = scope.watchedPath.map(({ link }) => link);
  const packetSeconds = (scope.watched.packetBits || fluidPacketBits) / Math.min(...path.map((link) => link.rateBps));
  return {
    scope,
    flowSenders,
    conduct,
    fluidPacketBits,
    largestPacketBits: sizesBits.reduce((largest, bits) => Math.max(largest, bits)),
    startEvents,
    eventsPerSecond,
    propagationSeconds: path.reduce((sum, link) => sum + link.propagationSeconds, 0),
    longestRunSeconds: LONGEST_RUN_PACKETS * packetSeconds,
    slotSeconds: commonSlotSeconds(scope),
    overloads: overloadsOf(scope, flowSenders),
  };
}

function hopEventsPerSecond({ flow, link, parent }: Copy, packetsPerSecond: number, rateBps: number): number {
  const waits = [
    link.propagationSeconds > 0,
    link.latencySeconds > 0,
    link.regulator && parent,
    classOf(link, flow.trafficClass)?.idleSlopeBps,
  ];
  return (1 + waits.filter(Boolean).length) * packetsPerSecond + serviceEventsPerSecond(link, rateBps);
}

function serviceEventsPerSecond(link: Link, rateBps: number): number {
  const { service } = link;
  if (service.kind === "poisson") return rateBps / service.quantumBits;
  return service.kind === "slotted" ? rateBps / (link.rateBps * service.slotSeconds) : 0;
}

function commonSlotSeconds({ copies, links }: Scope): number | null {
  const models = [...[...copies.keys()].map((flow) => flow.traffic), ...links.map((link) => link.service)];
  const slots = new Set(
    models
      .filter(({ kind }) => kind !== "constant")
      .map((model) => (model.kind === "slotted" ? model.slotSeconds : null)),
  );
  return slots.size === 1 ? [...slots][0] : null;
}
