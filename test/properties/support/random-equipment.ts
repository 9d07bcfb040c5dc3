import { checkNetwork } from "../../../src/network/checks/check-network.js";
import { type Flow, linkNamesOf, pathsOf, smallestPacketBitsOf, toFlowInput } from "../../../src/network/flow.js";
import type { LinkClass } from "../../../src/network/link-class.js";
import { type Link, meanServiceRateBps, REGULATORS, toLinkInput } from "../../../src/network/link.js";
import type { Network } from "../../../src/network/network.js";
import { SCHEDULER_RULES } from "../../../src/network/schedulers.js";
import { sendersOf } from "../../../src/simulation/sources/flow-senders.js";
import { type Dice, rounded } from "./dice.js";
import { CLASSES, randomNetwork } from "./random-network.js";

/** Throws unless a user could have written the network. */
export function checked({ links, flows }: Network): Network {
  return checkNetwork({ links: links.map(toLinkInput), flows: flows.map(toFlowInput) });
}

function randomStyle(dice: Dice) {
  const sometimes = (probability: number) => (dice.chance(probability) ? dice.pick([0.5, 1]) : 0);
  return {
    schedulers: dice.some(["DRR", "DRR", "PRIORITY", "PRIORITY", "WFQ", "FIFO", "ARBITRARY"] as const),
    regulators: dice.some(REGULATORS),
    regulated: sometimes(0.35),
    overhead: sometimes(0.45),
    bestEffort: sometimes(0.55),
    priority: sometimes(0.5) / 2,
    shapers: sometimes(0.7),
    classBuffers: sometimes(0.1),
    smallPackets: sometimes(0.6),
    multicast: sometimes(0.35),
  };
}
type Style = ReturnType<typeof randomStyle>;

/** A random network with real equipment, whose links are fast enough for most flows to have a bound. */
export function randomEquippedNetwork(dice: Dice, hasOnlyLimits = dice.chance(0.5)): Network {
  const limits = hasOnlyLimits ? { kinds: dice.some(["tokenBucket", "periodic"] as const), randomService: 0 } : {};
  const plain = randomNetwork(dice, { style: { overload: 0, ...limits } });
  const style = randomStyle(dice);
  const flows = plain.flows.map((flow) => equipFlow(dice, style, flow, plain));
  const links = [...new Set(flows.flatMap(linkNamesOf))].map((name) => {
    const link = plain.links.find((one) => one.name === name) ?? { ...dice.pick(plain.links), name };
    return equipLink(dice, style, link, flows);
  });
  return checked({ links, flows });
}

function equipFlow(dice: Dice, style: Style, flow: Flow, { flows }: Network): Flow {
  const { path, packetBits } = flow;
  const otherPath = () => {
    const shared = dice.integer(0, path.length - 1);
    const rest = dice.chance(0.5) ? ["detour", ...path.slice(shared + 1)] : dice.pick(flows).path;
    return [...new Set([...path.slice(0, shared), ...rest])];
  };
  const paths = dice.chance(style.multicast) ? [path, otherPath(), otherPath()].slice(0, dice.integer(2, 3)) : [path];
  const otherPaths = [...new Map(paths.map((one) => [one.join(), one])).values()].slice(1);
  const declaresLeast = packetBits > 0 && dice.chance(style.smallPackets);
  return {
    ...flow,
    ...(otherPaths.length > 0 && { otherPaths }),
    ...(declaresLeast && { minPacketBits: packetBits * dice.pick([0.125, 0.3, 0.75, 1]) }),
  };
}

/** By class, if every copy is sent in its smallest packets. */
function demandsAt(name: string, flows: readonly Flow[], overheadBits: number): number[] {
  const demandsBps = Array.from({ length: CLASSES }, () => 0);
  for (const flow of flows) {
    const starts = pathsOf(flow).map((path) => path.slice(0, path.indexOf(name) + 1).join());
    const { sender, senders, copies } = sendersOf(flow, 1);
    const growth = 1 + overheadBits / (smallestPacketBitsOf(flow) || 1);
    demandsBps[flow.trafficClass] +=
      new Set(starts.filter(Boolean)).size * sender.meanRateBps * senders * copies * growth;
  }
  return demandsBps;
}

function equipLink(dice: Dice, style: Style, link: Link, flows: readonly Flow[]): Link {
  const scheduler = dice.pick(style.schedulers);
  const carriesFluid = flows.some((flow) => flow.packetBits === 0 && linkNamesOf(flow).includes(link.name));
  const overheadBits = !carriesFluid && dice.chance(style.overhead) ? dice.pick([64, 304, 1000]) : 0;
  const demandsBps = demandsAt(link.name, flows, overheadBits);
  const classes = randomClasses(dice, style, { ...link, scheduler }, demandsBps);
  const meanRateBps = neededBps(classes, demandsBps) / dice.pick([0.2, 0.5, 0.7, 0.85, 0.95]);
  const rateBps = rounded((meanRateBps * link.rateBps) / meanServiceRateBps(link));
  return {
    ...link,
    scheduler,
    rateBps,
    lineRateBps: rateBps * (link.lineRateBps / link.rateBps),
    weights: [],
    classes,
    overheadBits,
    regulator: dice.chance(style.regulated) ? dice.pick(style.regulators) : undefined,
  };
}

/** Best effort has a class that no flow crosses the link in. Above one that does, it is shaped or shares. */
function randomClasses(dice: Dice, style: Style, link: Link, demandsBps: readonly number[]): LinkClass[] {
  const { hasClasses, sharesBy } = SCHEDULER_RULES[link.scheduler];
  if (!hasClasses) return [];
  const mayShape = !sharesBy && link.service.kind === "constant";
  const largestBps = Math.max(...demandsBps);
  const quantumBits = dice.pick([50, 1500, 12_000, 40_000]);
  return [...demandsBps, 0].map((demandBps, trafficClass) => {
    const isLast = trafficClass === CLASSES;
    const isFilled = demandBps === 0 && (isLast || mayShape || !!sharesBy) && dice.chance(style.bestEffort);
    const priority = !!sharesBy && !isFilled && dice.chance(style.priority);
    const isShaped = mayShape && !isLast && (isFilled || dice.chance(style.shapers));
    const share = ((demandBps || largestBps / 2) / largestBps) * dice.spread(0.5, 2);
    return {
      trafficClass,
      name: null,
      priority,
      weight: sharesBy === "weight" && !priority ? rounded(share) : null,
      quantumBits: sharesBy === "quantum" && !priority ? Math.ceil(share * quantumBits) : null,
      idleSlopeBps: isShaped ? rounded((demandBps || largestBps / 4) / dice.pick([0.4, 0.7, 0.95])) : null,
      bufferBits: dice.chance(style.classBuffers) ? 12_000 * dice.spread(4, 400) : null,
      bestEffortBits: isFilled ? dice.pick([2000, 12_000, 30_000]) : null,
    };
  });
}

/** The rate at which every class is just sure of its demand. */
function neededBps(classes: readonly LinkClass[], demandsBps: readonly number[]): number {
  const sum = (figures: readonly number[]) => figures.reduce((total, figure) => total + figure, 0);
  if (classes.length === 0) return sum(demandsBps);
  const demandOf = (one: LinkClass) => one.idleSlopeBps ?? demandsBps[one.trafficClass] ?? 0;
  const shareOf = (one: LinkClass) => one.weight ?? one.quantumBits ?? 0;
  const sharing = classes.filter((one) => shareOf(one) > 0 && (demandOf(one) > 0 || one.bestEffortBits));
  const perShareBps = Math.max(0, ...sharing.map((one) => demandOf(one) / shareOf(one)));
  return sum(classes.map((one) => (sharing.includes(one) ? perShareBps * shareOf(one) : demandOf(one))));
}
