import type { Flow } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import { SCHEDULER_RULES } from "../../network/schedulers.js";
import type { Agenda } from "../agenda.js";
import type { Random } from "../random.js";
import type { Scenario } from "../scenario.js";
import { schedulerOf } from "../schedulers/index.js";
import type { Copy } from "../scope.js";
import { BestEffort } from "./best-effort.js";
import type { Hop, PacketObserver } from "./packet.js";
import { Port } from "./port.js";
import { Regulator, Tokens } from "./regulator.js";
import { serverOf } from "./servers.js";

/** Builds empty ports, and returns each flow's first hops. */
export function connect(
  scenario: Scenario,
  agenda: Agenda,
  random: Random,
  observer: PacketObserver,
): Map<Flow, readonly Hop[]> {
  const { scope, flowSenders } = scenario;
  const ports = new Map(scope.links.map((link) => [link, portOf(link, scenario, agenda, random, observer)]));
  const interleaved = new Map<string, Regulator>();
  const regulatorOf = ({ flow, link, parent }: Copy): Regulator | undefined => {
    if (!link.regulator || !parent) return undefined;
    if (link.regulator === "PER_FLOW") return new Regulator(agenda);
    const trafficClass = SCHEDULER_RULES[link.scheduler].hasClasses ? flow.trafficClass : 0;
    const key = JSON.stringify([link.name, parent.link.name, trafficClass]);
    if (!interleaved.has(key)) interleaved.set(key, new Regulator(agenda));
    return interleaved.get(key);
  };

  const firstHops = new Map<Flow, readonly Hop[]>();
  for (const { flow, bucket } of flowSenders) {
    const hopsAfter = new Map<Copy | null, Hop[]>();
    for (const copy of scope.copies.get(flow)?.toReversed() ?? []) {
      const onward = hopsAfter.get(copy) ?? [];
      const isWatched = flow === scope.watched && scope.watchedPath.includes(copy);
      const next = onward.find((hop) => hop.isWatched === isWatched) ?? null;
      const scheduler = schedulerOf(copy.link);
      const regulator = regulatorOf(copy);
      const hop: Hop = {
        port: ports.get(copy.link) as Port,
        queue: scheduler.queueOf(flow, isWatched ? "watched" : next ? "continuing" : "ending"),
        buffer: scheduler.bufferOf(flow),
        isWatched,
        next,
        branches: onward.some((other) => other !== next) ? onward.filter((other) => other !== next) : undefined,
        regulator,
        tokens: regulator && bucket ? new Tokens(bucket) : undefined,
      };
      hopsAfter.set(copy.parent, [...(hopsAfter.get(copy.parent) ?? []), hop]);
    }
    firstHops.set(flow, hopsAfter.get(null) ?? []);
  }
  return firstHops;
}

function portOf(link: Link, scenario: Scenario, agenda: Agenda, random: Random, observer: PacketObserver): Port {
  const isOnPath = scenario.scope.watchedPath.some((copy) => copy.link === link);
  const port = new Port(link, serverOf(link, isOnPath, random), agenda, observer);
  for (const { trafficClass, bestEffortBits: packetBits } of link.classes ?? []) {
    if (packetBits === null) continue;
    const { largestPacketBits, conduct } = scenario;
    const setting = { link, trafficClass, packetBits, largestPacketBits, pattern: conduct.bestEffort };
    port.bestEfforts.push(new BestEffort(setting, port, agenda, random));
  }
  return port;
}
