import { InputError } from "../network/input-error.js";
import { type Link, meanServiceRateBps } from "../network/link.js";
import { fluidPacketBitsFor } from "./fluid-packets.js";
import type { Scope } from "./scope.js";
import { type FlowSenders, sendersOf } from "./sources/flow-senders.js";

/** A run lasts at most this many packet times, so that the clock's 53 bits still resolve a delay. */
const LONGEST_RUN_PACKETS = 2 ** 38;

/** What every run of one simulation shares. */
export interface Scenario {
  readonly scope: Scope;
  readonly flowSenders: readonly FlowSenders[];
  readonly fluidPacketBits: number;
  /** The work of one run: to set it up, and then on average. */
  readonly startEvents: number;
  readonly eventsPerSecond: number;
  readonly propagationSeconds: number;
  readonly longestRunSeconds: number;
  /** Set where all traffic and service share one slot. Instants are then slot boundaries. */
  readonly slotSeconds: number | null;
  readonly overloadedLinks: readonly Link[];
}

export function scenarioOf(scope: Scope, requestedFluidPacketBits: number | null): Scenario {
  const lawless = scope.links.find((link) => link.service.kind === "ebl");
  if (lawless) {
    const message = `Link "${lawless.name}" cannot be simulated: ebl service is a bound, not a law to draw from.`;
    throw new InputError(message, ["flow"]);
  }
  const fluidPacketBits = fluidPacketBitsFor(scope, requestedFluidPacketBits);
  const flowSenders = [...scope.paths.keys()].map((flow) => sendersOf(flow, fluidPacketBits));

  const loadsBps = new Map<Link, number>();
  let startEvents = scope.links.length;
  let eventsPerSecond = 0;
  for (const { flow, sender, senders, copies } of flowSenders) {
    const path = scope.paths.get(flow) ?? [];
    const rateBps = sender.meanRateBps * senders * copies;
    const packetsPerSecond = sender.packetsPerSecond * senders * copies;
    startEvents += senders * sender.startEvents + path.length;
    eventsPerSecond += senders * sender.eventsPerSecond + packetsPerSecond;
    for (const link of path) {
      loadsBps.set(link, (loadsBps.get(link) ?? 0) + rateBps);
      eventsPerSecond += linkEventsPerSecond(link, packetsPerSecond, rateBps);
    }
  }

  const path = scope.paths.get(scope.watched) ?? [];
  const packetSeconds = (scope.watched.packetBits || fluidPacketBits) / Math.min(...path.map((link) => link.rateBps));
  return {
    scope,
    flowSenders,
    fluidPacketBits,
    startEvents,
    eventsPerSecond,
    propagationSeconds: path.reduce((sum, link) => sum + link.propagationSeconds, 0),
    longestRunSeconds: LONGEST_RUN_PACKETS * packetSeconds,
    slotSeconds: commonSlotSeconds(scope),
    overloadedLinks: scope.links.filter((link) => (loadsBps.get(link) ?? 0) >= meanServiceRateBps(link)),
  };
}

function linkEventsPerSecond(link: Link, packetsPerSecond: number, rateBps: number): number {
  const { service } = link;
  const eventsPerPacket = 1 + (link.propagationSeconds > 0 ? 1 : 0) + (link.latencySeconds > 0 ? 1 : 0);
  const events = eventsPerPacket * packetsPerSecond;
  if (service.kind === "poisson") return events + rateBps / service.quantumBits;
  return service.kind === "slotted" ? events + rateBps / (link.rateBps * service.slotSeconds) : events;
}

function commonSlotSeconds({ paths, links }: Scope): number | null {
  const models = [...[...paths.keys()].map((flow) => flow.traffic), ...links.map((link) => link.service)];
  const slots = new Set(
    models
      .filter(({ kind }) => kind !== "constant")
      .map((model) => (model.kind === "slotted" ? model.slotSeconds : null)),
  );
  return slots.size === 1 ? [...slots][0] : null;
}
