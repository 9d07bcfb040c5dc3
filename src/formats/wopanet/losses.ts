import { type Flow, linkNamesOf } from "../../network/flow.js";
import { InputError } from "../../network/input-error.js";
import type { Link } from "../../network/link.js";
import type { Network } from "../../network/network.js";
import type { NetworkDocument, Warn } from "../network-file.js";
import { Notes } from "../notes.js";
import { hopKey } from "./ports.js";

// What WOPANet cannot express. It is refused where the file would describe another network, and else warned of.

export function refuseInexpressible({ links, flows }: Network): void {
  const faults = new Notes();
  const byName = new Map(links.map((link) => [link.name, link]));
  const hopCounts = new Map<string, number>();
  const hopOf = ({ from, to }: Link): string => hopKey(from ?? "", to ?? "");
  const isAllArbitrary = links.every(({ scheduler }) => scheduler === "ARBITRARY");
  for (const link of links.filter(({ down }) => !down)) {
    hopCounts.set(hopOf(link), (hopCounts.get(hopOf(link)) ?? 0) + 1);
    const { scheduler, classes = [] } = link;
    const found = {
      "Links without `from` and `to`": link.from === null,
      [`The scheduler ${scheduler}`]: scheduler === "WFQ" || scheduler === "DRR",
      "ARBITRARY beside other schedulers": scheduler === "ARBITRARY" && !isAllArbitrary,
      "Credit-based shapers (`idleSlope`)": classes.some(({ idleSlopeBps }) => idleSlopeBps !== null),
      "Undeclared traffic (`bestEffort`)": classes.some(({ bestEffortBits }) => bestEffortBits !== null),
      "A `regulator`": link.regulator !== undefined,
      "Random `service`": link.service.kind !== "constant",
    };
    for (const what of trueOf(found)) faults.add(`${what}:`, link.name);
  }
  for (const flow of flows) {
    const crossed = linkNamesOf(flow).map((name) => byName.get(name) as Link);
    const found = {
      [`Traffic of the model \`${flow.traffic.kind}\``]: !["tokenBucket", "periodic"].includes(flow.traffic.kind),
      "A path over a link that is down": crossed.some(({ down }) => down),
      "A path over one of several parallel links": crossed.some(
        (link) => link.from !== null && (hopCounts.get(hopOf(link)) ?? 0) > 1,
      ),
      "A flow over links that differ in `overhead`": new Set(crossed.map((link) => link.overheadBits)).size > 1,
      "Paths that start at different nodes": startsOf(flow, byName).size > 1,
    };
    for (const what of trueOf(found)) faults.add(`${what}:`, flow.name);
  }
  const lines: string[] = [];
  faults.tell((line) => lines.push(line));
  if (lines.length > 0) throw new InputError(["WOPANet cannot express this topology, which has:", ...lines].join("\n"));
}

export function warnOfLosses(document: NetworkDocument, { links, flows }: Network, warn: Warn): void {
  const notes = new Notes();
  const byHop = new Map(
    links.filter(({ down }) => !down).map((link) => [hopKey(link.from ?? "", link.to ?? ""), link]),
  );
  for (const link of links) {
    const back = byHop.get(hopKey(link.to ?? "", link.from ?? ""));
    const { classes = [] } = link;
    const found = {
      "Left out `buffer`, so that no packet is dropped, on":
        link.bufferBits < Infinity || classes.some(({ bufferBits }) => bufferBits !== null),
      "Left out the names of the classes of": classes.some(({ name }) => name !== null),
      "Moved `overhead` into the flows that cross": link.overheadBits !== undefined,
      "Only xTFA reads the propagation of": link.propagationSeconds > 0,
      "xTFA and Saihu do not model the priorities of": link.scheduler === "PRIORITY",
      "WOPANet's links are full duplex, so a way back is added to": !back,
      "xTFA gives both directions the same settings, though they differ on": back !== undefined && differ(link, back),
    };
    for (const what of link.down ? ["Left out links that are down:"] : trueOf(found)) notes.add(what, link.name);
  }
  for (const { name, traffic, sla, ...flow } of flows) {
    const found = {
      "Left out `peak`, which may raise the bounds, in": traffic.kind === "tokenBucket" && traffic.peakBps < Infinity,
      "Joined the `sources` of": flow.sources > 1,
      "Left out `correlationGroup` in": flow.correlationGroup !== null,
      "Fixed the present route of": flow.routing !== null,
      "Wrote the limit, and not the name, of the `slaTarget` of": flow.slaTarget !== null,
      "Readers may choose a deadline for flows that have no SLA:": sla === null,
      "Left out `violationProbability`, so that the deadline is for the worst case, in": sla?.violationProbability,
      "Left out `maxJitter` in": sla?.maxJitterSeconds,
      "Left out `maxMeanDelay` in": sla?.maxMeanDelaySeconds,
    };
    for (const what of trueOf(found)) notes.add(what, name);
  }
  for (const { name, latitude } of document.nodes) if (latitude != null) notes.add("Left out the coordinates of", name);
  notes.tell(warn);
}

function trueOf(found: Readonly<Record<string, unknown>>): string[] {
  return Object.keys(found).filter((what) => found[what]);
}

function startsOf({ path, otherPaths = [] }: Flow, links: ReadonlyMap<string, Link>): Set<unknown> {
  return new Set([path, ...otherPaths].map(([first]) => links.get(first)?.from));
}

function differ(a: Link, b: Link): boolean {
  return (["rateBps", "lineRateBps", "latencySeconds", "propagationSeconds"] as const).some((key) => a[key] !== b[key]);
}
