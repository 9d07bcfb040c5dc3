import type { Flow } from "../../../src/network/flow.js";
import { type Link, SCHEDULERS, type Service } from "../../../src/network/link.js";
import type { Network } from "../../../src/network/network.js";
import { SCHEDULER_RULES } from "../../../src/network/schedulers.js";
import { GUARANTEES, type Sla } from "../../../src/network/sla.js";
import { TRAFFIC_KINDS } from "../../../src/network/traffic.js";
import { flow, link, sla } from "../../support/builders.js";
import { type Dice, rounded } from "./dice.js";
import { randomPaths } from "./random-paths.js";
import { LAWFUL_KINDS, randomTail, randomTraffic } from "./random-traffic.js";

export const WATCHED = "f0";
export const CLASSES = 3;
/** Those that need no `classes`. */
const PLAIN_SCHEDULERS = SCHEDULERS.filter((scheduler) => SCHEDULER_RULES[scheduler].sharesBy !== "quantum");
/** About one packet time. */
const TICK_SECONDS = 0.001;

export interface Wishes {
  /** Allows ebb traffic and ebl service, which cannot be simulated. */
  readonly lawless?: boolean;
  readonly paths?: string[][];
  /** Of every link. */
  readonly load?: number;
  readonly style?: Partial<Style>;
}

/** Each network uses only a few features. With all of them at once, the methods for special cases would never apply. */
function randomStyle(dice: Dice, lawless: boolean) {
  const sometimes = (probability: number) => (dice.chance(probability) ? dice.pick([0.4, 1]) : 0);
  return {
    kinds: dice.some(lawless ? TRAFFIC_KINDS : LAWFUL_KINDS),
    schedulers: dice.chance(0.25) ? (["FIFO"] as const) : dice.some(PLAIN_SCHEDULERS),
    service: dice.pick(lawless ? ["poisson", "slotted", "ebl"] : ["poisson", "slotted"]),
    packetSizes: dice.some([1000, 4000, 12_000]),
    slotsSeconds: dice.pick([[2], [8], [2, 5]]).map((ticks) => ticks * TICK_SECONDS),
    randomService: sometimes(0.3),
    fluid: sometimes(0.35),
    bundles: sometimes(0.5),
    bundleSizes: [2, 5, 20],
    groups: sometimes(0.25),
    latency: sometimes(0.25),
    propagation: sometimes(0.25),
    lineRate: sometimes(0.2),
    buffers: sometimes(0.15),
    overload: dice.chance(0.05) ? 0.4 : 0,
    /** Slotted amounts are multiples of this part of a packet, unless it is zero. */
    packetStep: 0,
  };
}
type Style = ReturnType<typeof randomStyle>;

/** The settings of the textbooks and papers, where bounds are tightest and a slip shows soonest. */
const CLASSIC_STYLES: Partial<Style>[] = [
  { kinds: ["poisson"], service: "poisson", randomService: 1, packetSizes: [4000] },
  { kinds: ["slotted"], service: "slotted", randomService: 0.6, fluid: 1, slotsSeconds: [2 * TICK_SECONDS] },
  { kinds: ["tokenBucket", "periodic"], randomService: 0, bundles: 0, latency: 0.4, lineRate: 0.4 },
];

/** A network in which no flow has an SLA yet. */
export function randomNetwork(dice: Dice, wishes: Wishes = {}): Network {
  const { lawless = false, paths = randomPaths(dice), load } = wishes;
  const style = {
    ...randomStyle(dice, lawless),
    ...(dice.chance(0.3) ? dice.pick(CLASSIC_STYLES) : {}),
    ...wishes.style,
  };
  const ratesBps = paths.map(() => dice.spread(2e5, 3e6));
  const flows = paths.map((path, index) => randomFlow(dice, style, `f${index}`, path, ratesBps[index]));
  const links = [...new Set(paths.flat())].map((name) => {
    const offeredBps = paths.reduce((sum, path, index) => sum + (path.includes(name) ? ratesBps[index] : 0), 0);
    const ownLoad = dice.chance(style.overload) ? 1.1 : dice.pick([0.1, 0.3, 0.5, 0.7, 0.8, 0.9]);
    return randomLink(dice, style, name, load ? offeredBps / load : rounded(offeredBps / ownLoad));
  });
  return { links, flows };
}

function randomFlow(dice: Dice, style: Style, name: string, path: string[], rateBps: number): Flow {
  const kind = dice.pick(style.kinds);
  const grainBits = dice.pick(style.packetSizes);
  const sources = dice.chance(style.bundles) ? dice.pick(style.bundleSizes) : 1;
  const wish = { kind, grainBits, meanRateBps: rateBps / sources, slotSeconds: dice.pick(style.slotsSeconds) };
  const isFluid = kind !== "poisson" && kind !== "periodic" && dice.chance(style.fluid);
  return flow(name, path, randomTraffic(dice, { ...wish, stepBits: style.packetStep * grainBits }), {
    sources,
    packetBits: isFluid ? 0 : grainBits,
    trafficClass: dice.integer(0, CLASSES - 1),
    correlationGroup: dice.chance(style.groups) ? dice.pick(["g0", "g0", "g1"]) : null,
  });
}

function randomLink(dice: Dice, style: Style, name: string, meanRateBps: number): Link {
  const scheduler = dice.pick(style.schedulers);
  const service = dice.chance(style.randomService) ? randomService(dice, style) : ({ kind: "constant" } as const);
  const rateBps = service.kind === "slotted" ? meanRateBps / service.availability : meanRateBps;
  const lineRateBps = dice.chance(style.lineRate) ? rateBps * dice.pick([2, Infinity]) : rateBps;
  return link(name, rateBps, {
    scheduler,
    service,
    weights:
      SCHEDULER_RULES[scheduler].sharesBy === "weight"
        ? Array.from({ length: CLASSES }, () => dice.pick([1, 2, 8]))
        : [],
    lineRateBps: service.kind === "poisson" ? Infinity : lineRateBps,
    latencySeconds: dice.chance(style.latency) ? dice.spread(0.2 * TICK_SECONDS, 20 * TICK_SECONDS) : 0,
    propagationSeconds: dice.chance(style.propagation) ? dice.spread(0.2 * TICK_SECONDS, 20 * TICK_SECONDS) : 0,
    bufferBits: dice.chance(style.buffers) ? Math.max(...style.packetSizes) * dice.spread(4, 400) : Infinity,
  });
}

function randomService(dice: Dice, style: Style): Service {
  const grainBits = dice.pick(style.packetSizes);
  if (style.service === "ebl") return { kind: "ebl", tail: randomTail(dice, grainBits) };
  if (style.service === "poisson") return { kind: "poisson", quantumBits: grainBits * dice.pick([1, 1, 1, 0.3, 2.5]) };
  return { kind: "slotted", slotSeconds: dice.pick(style.slotsSeconds), availability: dice.pick([0.25, 0.5, 0.8, 1]) };
}

export function randomSla(dice: Dice, probabilities: readonly number[]): Sla {
  const guarantee = dice.pick(["PER_PACKET", ...GUARANTEES] as const);
  const horizonSeconds = guarantee === "OVER_HORIZON" ? dice.spread(0.01, 1000) : null;
  return sla(dice.spread(0.01, 1), dice.pick(probabilities), { guarantee, horizonSeconds });
}

export function withSla(network: Network, promise: Sla): Network {
  return { ...network, flows: network.flows.map((one) => (one.name === WATCHED ? { ...one, sla: promise } : one)) };
}
