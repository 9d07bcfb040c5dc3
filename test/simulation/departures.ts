import { checkLink } from "../../src/network/checks/check-link.js";
import { Agenda } from "../../src/simulation/agenda.js";
import { type Hop, Packet } from "../../src/simulation/ports/packet.js";
import { Port } from "../../src/simulation/ports/port.js";
import { serverOf } from "../../src/simulation/ports/servers.js";
import { Random } from "../../src/simulation/random.js";
import { link } from "../support/builders.js";

export type Arrival = [seconds: number, queue: number, bits: number];

/** When each packet leaves a link of 1 bit/s. Null if it is lost. Packets of one instant arrive in the order given. */
export function departures(
  more,
  arrivals: Arrival[],
  isOnPath = true,
  extraOf: (agenda: Agenda) => (index: number) => Partial<Hop> = () => () => ({}),
) {
  const agenda = new Agenda(Infinity);
  const left = new Map();
  const observer = {
    queued() {},
    copied() {},
    arrived: (packet, at) => left.set(packet, at),
    lost: (packet) => left.set(packet, null),
  };
  const wire = link("l", 1, more);
  const port = new Port(wire, serverOf(wire, isOnPath, new Random(1)), agenda, observer);
  const extra = extraOf(agenda);
  const packets = arrivals.map(
    ([seconds, queue, bits], index) =>
      new Packet({ port, queue, buffer: queue, isWatched: false, next: null, ...extra(index) }, bits, seconds),
  );
  for (const seconds of new Set(arrivals.map(([at]) => at))) {
    const due = packets.filter(({ sentSeconds }) => sentSeconds === seconds);
    agenda.schedule({ act: (now) => due.forEach((packet) => port.accept(packet, now)) }, seconds);
  }
  agenda.runWhile(() => true);
  return packets.map((packet) => left.get(packet));
}

/** A link of 1 bit/s whose classes are numbered from 0. */
export function withClasses(scheduler, classes: object[], more = {}) {
  const numbered = classes.map((one, trafficClass) => ({ trafficClass, ...one }));
  return checkLink({ name: "l", rate: "1bps", scheduler, classes: numbered, ...more }, []);
}

export function randomArrivals(count: number, queues: number): Arrival[] {
  const random = new Random(5);
  let seconds = 0;
  return Array.from({ length: count }, () => [
    (seconds += random.exponential(1.05)),
    Math.floor(queues * random.uniform()),
    2 * random.uniform(),
  ]);
}
