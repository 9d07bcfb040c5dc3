import { type Flow, pathsOf, smallestPacketBitsOf } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import { exactDuration, exactRate } from "../../network/quantities/format.js";
import { checkNetworkDocument } from "../check-network-document.js";
import type { NetworkDocument, Warn } from "../network-file.js";
import { uniqueNames } from "../unique-names.js";
import { refuseInexpressible, warnOfLosses } from "./losses.js";

type Attributes = Readonly<Record<string, string | number | false | null | undefined>>;

/** A link that has passed `refuseInexpressible`. */
type Cable = Link & { readonly from: string; readonly to: string };

/** In the dialect of xTFA and Saihu, with a unit on every quantity, and a link for each direction. */
export function writeWopanet(document: NetworkDocument, warn: Warn): string {
  const network = checkNetworkDocument(document);
  refuseInexpressible(network);
  warnOfLosses(document, network, warn);
  const { flows } = network;
  const cables = network.links.filter(({ down }) => !down) as Cable[];
  const byName = new Map(cables.map((cable) => [cable.name, cable]));
  const neighbours = neighboursOf(document, cables);
  const portOf = (node: string, neighbour: string): string => `p${neighbours.get(node)?.get(neighbour)}`;
  const lowestClass = flows.reduce((lowest, { trafficClass }) => Math.max(lowest, trafficClass), 0);

  const isArbitrary = cables.some(({ scheduler }) => scheduler === "ARBITRARY");
  const flags = [isArbitrary ? "ARBITRARY" : "FIFO", "IS"];
  if (flows.some(({ packetBits }) => packetBits > 0)) flags.push("PK");
  if (cables.some(({ propagationSeconds }) => propagationSeconds > 0)) flags.push("PD");

  const body = [
    element("network", { name: document.name, technology: flags.join("+") }),
    [...neighbours].flatMap(([name, { size }]) => element(size > 1 ? "switch" : "station", { name })),
    cables.flatMap((cable) => {
      const { name, from, to } = cable;
      const ends = { name, from, to, fromPort: portOf(from, to), toPort: portOf(to, from) };
      return element("link", { ...ends, ...serviceOf(cable) });
    }),
    flows.flatMap((flow) => flowElement(flow, byName, lowestClass > 0 && lowestClass - flow.trafficClass)),
  ];
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...element("elements", {}, body.flat()), ""].join("\n");
}

/** For each node, the number of its port towards each neighbour. */
function neighboursOf({ nodes }: NetworkDocument, cables: readonly Cable[]): Map<string, Map<string, number>> {
  const neighbours = new Map(nodes.map(({ name }) => [name, new Map<string, number>()]));
  const join = (node: string, neighbour: string): void => {
    const ports = neighbours.get(node) ?? new Map<string, number>();
    neighbours.set(node, ports.set(neighbour, ports.get(neighbour) ?? ports.size));
  };
  for (const { from, to } of cables) {
    join(from, to);
    join(to, from);
  }
  return neighbours;
}

function serviceOf(link: Link): Attributes {
  return {
    "service-policy":
      link.scheduler !== "ARBITRARY" && (link.scheduler === "PRIORITY" ? "STATIC_PRIORITY" : "FIRST_IN_FIRST_OUT"),
    "service-rate": exactRate(link.rateBps),
    "service-latency": exactDuration(link.latencySeconds),
    "transmission-capacity": link.lineRateBps < Infinity && exactRate(link.lineRateBps),
    "prop-delay": link.propagationSeconds > 0 && exactDuration(link.propagationSeconds),
  };
}

function flowElement(flow: Flow, cables: ReadonlyMap<string, Cable>, priority: number | false): string[] {
  const routes = pathsOf(flow).map((path) => path.map((name) => cables.get(name) as Cable));
  const { from: source, overheadBits = 0 } = routes[0][0];
  const uniqueName = uniqueNames();
  const targets = routes.flatMap((route) => {
    const steps = route.flatMap(({ to }) => element("path", { node: to }));
    return element("target", { name: uniqueName(route[route.length - 1].to) }, steps);
  });
  const deadline = flow.sla && exactDuration(flow.sla.maxDelaySeconds);
  return element("flow", { name: flow.name, source, ...demandOf(flow, overheadBits), priority, deadline }, targets);
}

/** As on the wire, since xTFA and Saihu add no overhead to a bucket. Saihu reads only buckets, so every flow has one. */
function demandOf(flow: Flow, overheadBits: number): Attributes {
  const { traffic, sources } = flow;
  const [leastBits, frameBits] = [smallestPacketBitsOf(flow), flow.packetBits + overheadBits];
  const bucketOf = (rateBps: number, burstBits: number): Attributes => ({
    "arrival-curve": "leaky-bucket",
    "lb-rate": exactRate(rateBps),
    "lb-burst": plainSize(burstBits),
    // Without these two, xTFA would add framing of its own.
    "max-payload": plainSize(frameBits),
    overhead: "0B",
    "maximum-packet-size": plainSize(frameBits),
    "minimum-packet-size": plainSize(leastBits + overheadBits),
  });
  if (traffic.kind === "periodic") {
    const packets = traffic.packets * sources;
    return {
      ...bucketOf((packets * frameBits) / traffic.intervalSeconds, packets * frameBits),
      period: exactDuration(traffic.intervalSeconds),
      "max-simultaneous-packets": packets > 1 && packets,
    };
  }
  if (traffic.kind !== "tokenBucket") throw new Error(`${traffic.kind} traffic should have been refused.`);
  const factor = sources * (overheadBits > 0 ? 1 + overheadBits / leastBits : 1);
  return bucketOf(factor * traffic.rateBps, Math.max(factor * traffic.burstBits, frameBits));
}

/** xTFA cannot read a size with a prefix. */
function plainSize(bits: number): string {
  return bits % 8 === 0 ? `${bits / 8}B` : `${bits}b`;
}

/** Its lines. An attribute that is false or null is left out. */
function element(tag: string, attributes: Attributes, inner: readonly string[] = []): string[] {
  const pairs = Object.entries(attributes).flatMap(([name, value]) =>
    value == null || value === false ? [] : ` ${name}="${escape(String(value))}"`,
  );
  const start = `<${tag}${pairs.join("")}`;
  return inner.length === 0 ? [`${start}/>`] : [`${start}>`, ...inner.map((line) => `  ${line}`), `</${tag}>`];
}

/** Readers trim a value, and drop a byte-order mark, unless these are escaped too. */
function escape(text: string): string {
  return text.replace(/[&<>"\uFEFF]|^\s|\s$/g, (character) => `&#${character.charCodeAt(0)};`);
}
