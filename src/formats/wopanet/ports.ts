import { InputError, quote } from "../../network/input-error.js";
import type { LinkInput } from "../../network/inputs.js";
import type { Scheduler } from "../../network/link.js";
import { exactDataSize, exactDuration, exactRate } from "../../network/quantities/format.js";
import { parseDuration, parseRate } from "../../network/quantities/parse.js";
import { uniqueNames } from "../unique-names.js";
import type { Context, Element } from "./element.js";

/** The first four describe the network. The others choose among xTFA's theorems. */
const FLAGS = ["AFDX", "FIFO", "ARBITRARY", "PD", "PK", "IS", "ISNPE", "MOH", "TDMI", "CEIL", "PROP"] as const;

/** One direction of a `link` element. */
export interface Port {
  readonly name: string;
  readonly from: string;
  readonly to: string;
  /** What the file calls it at its node. */
  readonly label: string | undefined;
  /** Null if the file gives it no rate. */
  readonly link: LinkInput | null;
}

export function technologyOf(element: Element): (typeof FLAGS)[number][] | undefined {
  return element.flags("technology", FLAGS);
}

/** A link is full duplex, unless another is written for the way back, as Saihu needs. */
export function readPorts(
  cables: readonly Element[],
  nodes: ReadonlyMap<string, Element>,
  network: Element,
  context: Context,
): Port[] {
  const uniqueName = uniqueNames();
  const forward = cables.map((cable) => {
    const [from, to] = ["from", "to"].map((end) => {
      const node = cable.needed(end);
      return nodes.has(node) ? node : cable.refuse(end, `names ${quote(node)}, but there is no such node`);
    });
    const wanted = cable.text("name") ?? `${from}-${to}`;
    const name = uniqueName(wanted);
    if (name !== wanted) context.notes.add("Renamed links whose name was already taken:", name);
    return { cable, name, from, to, label: cable.text("fromPort") };
  });
  const written = new Set(forward.map(({ from, to }) => hopKey(from, to)));
  const backward = forward
    .filter(({ from, to }) => !written.has(hopKey(to, from)))
    .map(({ cable, from, to }) => ({
      cable,
      name: uniqueName(`${to}-${from}`),
      from: to,
      to: from,
      label: cable.text("toPort"),
    }));
  return [...forward, ...backward].map(({ cable, ...port }) => {
    const settings = readSettings([cable, nodes.get(port.from) as Element, network], context);
    return { ...port, link: settings && { name: port.name, from: port.from, to: port.to, ...settings } };
  });
}

export function hopKey(from: string, to: string): string {
  return JSON.stringify([from, to]);
}

function readSettings(
  levels: readonly [cable: Element, node: Element, network: Element],
  { options, notes }: Context,
): Omit<LinkInput, "name"> | null {
  const [cable, node, network] = levels;
  const holderOf = (name: string): Element => levels.find((level) => level.text(name) !== undefined) ?? network;
  const [serviceBps, capacityBps] = ["service-rate", "transmission-capacity"].map((name) =>
    holderOf(name).rateBps(name),
  );
  const [serviceLatency = 0, techLatency = 0, propagationSeconds = parseDuration(options.defaultPropagation ?? "0s")] =
    ["service-latency", "tech-latency", "prop-delay"].map((name) => holderOf(name).seconds(name));
  const latencySeconds = serviceLatency + techLatency;
  const scheduler = schedulerOf(holderOf("service-policy"), holderOf("technology"));
  if (
    holderOf("switching-technique").word("switching-technique", ["STORE_AND_FORWARD", "CUT_THROUGH"]) === "CUT_THROUGH"
  ) {
    notes.add("Bounds are for store-and-forward, and so above those for CUT_THROUGH, at", node.needed("name"));
  }

  const rateBps = serviceBps ?? capacityBps;
  const rate = options.rate ?? (rateBps === undefined ? options.defaultRate : exactRate(rateBps));
  if (rate === undefined) {
    if (latencySeconds + propagationSeconds === 0) return null;
    throw new InputError(`${cable.place} has a delay but no rate at ${quote(node.text("name"))}: give --default-rate.`);
  }
  if (serviceBps !== undefined && capacityBps !== undefined && serviceBps > capacityBps) {
    cable.refuse(
      "transmission-capacity",
      `is ${exactRate(capacityBps)}, below the \`service-rate\` of ${exactRate(serviceBps)}`,
    );
  }
  // A service rate alone is a lower bound, and says nothing of how fast the port may send.
  const lineRateBps = capacityBps ?? (serviceBps === undefined ? 0 : Infinity);
  const overheadBits = network.bits("overhead");
  return {
    rate: exactRate(parseRate(rate)),
    ...(options.rate === undefined &&
      lineRateBps > parseRate(rate) && { lineRate: lineRateBps === Infinity ? "unlimited" : exactRate(lineRateBps) }),
    ...(propagationSeconds > 0 && { propagation: exactDuration(propagationSeconds) }),
    ...(latencySeconds > 0 && { latency: exactDuration(latencySeconds) }),
    ...(scheduler !== "FIFO" && { scheduler }),
    ...(overheadBits ? { overhead: exactDataSize(overheadBits) } : {}),
  };
}

function schedulerOf(policyHolder: Element, technologyHolder: Element): Scheduler {
  const policy = policyHolder.word("service-policy", ["FIRST_IN_FIRST_OUT", "FIFO", "STATIC_PRIORITY"]);
  const flags = technologyOf(technologyHolder) ?? ["FIFO"];
  if (flags.includes("ARBITRARY")) return "ARBITRARY";
  if (policy === "STATIC_PRIORITY") return "PRIORITY";
  // Where flags are listed and none states an order, none is assumed.
  return policy || flags.includes("FIFO") || flags.includes("AFDX") ? "FIFO" : "ARBITRARY";
}
