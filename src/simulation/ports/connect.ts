import type { Flow } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import type { Agenda } from "../agenda.js";
import type { Random } from "../random.js";
import { schedulerOf } from "../schedulers/index.js";
import type { Scope } from "../scope.js";
import type { Hop, PacketObserver } from "./packet.js";
import { Port } from "./port.js";
import { serverOf } from "./servers.js";

/** Builds empty ports, and returns each flow's first hop. */
export function connect(scope: Scope, agenda: Agenda, random: Random, observer: PacketObserver): Map<Flow, Hop> {
  const ports = new Map<Link, Port>();
  for (const link of scope.links) {
    const server = serverOf(link, scope.watched.path.includes(link.name), random);
    ports.set(link, new Port(link, server, agenda, observer));
  }

  const firstHops = new Map<Flow, Hop>();
  for (const [flow, path] of scope.paths) {
    const isWatched = flow === scope.watched;
    let next: Hop | null = null;
    for (const link of path.toReversed()) {
      const scheduler = schedulerOf(link);
      const queue = scheduler.queueOf(flow, isWatched ? "watched" : next ? "continuing" : "ending");
      next = { port: ports.get(link) as Port, queue, buffer: scheduler.bufferOf(flow), isWatched, next };
    }
    firstHops.set(flow, next as Hop);
  }
  return firstHops;
}
