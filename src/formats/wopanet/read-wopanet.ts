import { checkFlow } from "../../network/checks/check-flow.js";
import { InputError, quote } from "../../network/input-error.js";
import type { FlowInput } from "../../network/inputs.js";
import { exactDuration } from "../../network/quantities/format.js";
import { DEFAULT_MAX_DELAY, pathFields, worstCaseSla } from "../foreign-flows.js";
import { emptyDocument, type NetworkDocument, type ReadOptions, type Warn } from "../network-file.js";
import { Notes } from "../notes.js";
import type { XmlElement } from "../parse-xml.js";
import { allOrEveryRefusal, at } from "../refusals.js";
import { listed } from "../wording.js";
import { type Context, Element } from "./element.js";
import { PathFinder } from "./paths.js";
import { type Port, readPorts, technologyOf } from "./ports.js";
import { type Framing, readDemand } from "./traffic.js";

/** Both dialects: that of WoPANets, and that of xTFA and Saihu. */
export function readWopanet(xml: XmlElement, options: ReadOptions, warn: Warn): NetworkDocument {
  const context = { options, notes: new Notes() };
  const root = new Element("elements", xml, context);
  const networks = root.all("network");
  if (networks.length !== 1) throw new InputError(`The file must hold one \`network\`, not ${networks.length}.`);
  const [network] = networks;
  network.word("x-type", ["FULL"]);
  const nodes = readNodes(root);
  const [cables, flowElements] = [root.all("link"), root.all("flow")];
  if (cables.length === 0) throw new InputError("The file has no links.");

  const equipment = [network, ...nodes.values(), ...cables];
  const flags = equipment.flatMap((element) => technologyOf(element) ?? []);
  const isXtfa = flags.some((flag) => flag !== "AFDX") || equipment.some((element) => element.text("service-rate"));
  const ports = readPorts(cables, nodes, network, context);
  const links = ports.flatMap(({ link }) => link ?? []);
  noteMissingRates(ports, isXtfa, context);
  const needsPackets = links.some(({ scheduler, overhead }) => scheduler === "PRIORITY" || overhead);
  const framing = { network, isXtfa, isFluid: flags.includes("IS") && !flags.includes("PK") && !needsPackets };
  const flows = readFlows(flowElements, new PathFinder(ports, nodes, context.notes), framing, context);

  context.notes.tell(warn);
  const name = network.text("name") ?? null;
  return { ...emptyDocument(), name, nodes: [...nodes.keys()].map((node) => ({ name: node })), links, flows };
}

function readNodes(root: Element): Map<string, Element> {
  const nodes = new Map<string, Element>();
  for (const node of [...root.all("station"), ...root.all("switch")]) {
    const name = node.needed("name");
    if (nodes.has(name)) throw new InputError(`Two nodes have the name ${quote(name)}.`);
    nodes.set(name, node);
  }
  return nodes;
}

/** To Saihu, a port without a rate is outside the network. To WoPANets there is no such port. */
function noteMissingRates(ports: readonly Port[], isXtfa: boolean, { notes }: Context): void {
  const names = ports.filter(({ link }) => !link).map(({ name }) => name);
  if (names.length > 0 && (!isXtfa || names.length === ports.length)) {
    throw new InputError(`The file gives no rate for ${listed(names)}: give --default-rate.`);
  }
  for (const name of names) notes.add("Without --default-rate, no delay is counted at ports that have no rate:", name);
}

function readFlows(elements: readonly Element[], finder: PathFinder, framing: Framing, context: Context): FlowInput[] {
  const priorities = [...new Set(elements.map(priorityOf))].sort((a, b) => b - a);
  const read = (element: Element): FlowInput => {
    const trafficClass = priorities.indexOf(priorityOf(element));
    const flow = {
      name: element.needed("name"),
      ...pathFields(finder.pathsOf(element)),
      ...readDemand(element, framing, context.notes),
      ...(trafficClass > 0 && { trafficClass }),
      sla: worstCaseSla(maxDelayOf(element, context)),
    };
    at(element.place, () => checkFlow(flow, []));
    return flow;
  };
  if (priorities.length > 1) {
    for (const priority of priorities) context.notes.add("Made classes 0 and up of the priorities", String(priority));
  }
  return allOrEveryRefusal(elements.map((element) => () => read(element)));
}

/** The higher goes first. */
function priorityOf(flow: Element): number {
  const text = flow.text("priority") ?? "Low";
  if (/^-?\d+$/.test(text)) return Number(text);
  return /^(?:low|high)$/i.test(text)
    ? Number(/high/i.test(text))
    : flow.refuse("priority", `must be Low, High or a whole number, not ${quote(text)}`);
}

/** To xTFA, a deadline of zero is none. */
function maxDelayOf(flow: Element, { options, notes }: Context): string {
  const [deadlineSeconds, periodSeconds] = [flow.seconds("deadline"), flow.seconds("period")];
  if (deadlineSeconds) return exactDuration(deadlineSeconds);
  if (options.maxDelay !== undefined) return options.maxDelay;
  const limit = periodSeconds ? "their period" : DEFAULT_MAX_DELAY;
  notes.add(`Without --max-delay, flows that have no deadline were given ${limit}:`, flow.needed("name"));
  return periodSeconds ? exactDuration(periodSeconds) : DEFAULT_MAX_DELAY;
}
