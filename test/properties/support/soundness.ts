import type { Bound } from "../../../src/calculus/bound.js";
import { analyzeNetwork } from "../../../src/calculus/analyze.js";
import { pathsOf } from "../../../src/network/flow.js";
import type { Network } from "../../../src/network/network.js";
import type { Sla } from "../../../src/network/sla.js";
import { simulate } from "../../../src/simulation/simulate.js";
import type { DelayDistribution, Simulation, SimulationOptions } from "../../../src/simulation/simulation.js";
import { sla } from "../../support/builders.js";
import type { Property } from "./counter-example.js";
import { Dice } from "./dice.js";
import { WATCHED, withSla } from "./random-network.js";

const EVENTS = Number(process.env.TAILBOUND_PROPERTY_EVENTS ?? 400_000);
/** Large, because only there is a sample of this size sharp. */
const PROBABILITIES = [0.5, 0.2, 0.05, 0.01, 0.001];
/** The simulator's clock rounds. */
const ROUNDING = 1e-6;

/** A method's bound, or another figure of the analysis that must hold likewise. */
export type Claim = Omit<Partial<Bound>, "method"> & { method: string; jitterSeconds?: number | null };
export type Analyzer = (network: Network, path?: readonly string[]) => readonly Claim[];

export const realBounds = (network: Network): readonly Bound[] => analyzeNetwork(network, [WATCHED])[0].bounds;

/** The methods' bounds, the jitter, and the bound of the receiver at the end of the path. */
export const everyBound: Analyzer = (network, path) => {
  const [{ bounds, receivers, jitterSeconds }] = analyzeNetwork(network, [WATCHED]);
  const { delaySeconds } = receivers.find((receiver) => receiver.path.join() === path!.join())!;
  return [
    ...bounds,
    { method: "receiver", proven: true, delaySeconds },
    { method: "jitter", proven: true, jitterSeconds },
  ];
};

/** Aligned sources are not independent, so only worst cases are held to them. */
export function soundnessOnEachPath(seed: number, aligned: boolean, analyze = everyBound): Property {
  return (network) => {
    const paths = pathsOf(network.flows.find(({ name }) => name === WATCHED)!);
    const maxEvents = Math.ceil(EVENTS / (aligned ? 2 : 1) / paths.length);
    return paths.flatMap((path) => soundness(seed, analyze, aligned ? 0 : 0.2, { path, aligned, maxEvents })(network));
  };
}

/** No figure of a proven bound is below the lower 99.99% confidence limit of the simulated one. */
export function soundness(
  seed: number,
  analyze: Analyzer = realBounds,
  horizonChance = 0.3,
  onPath?: SimulationOptions,
): Property {
  return (network) => {
    const dice = new Dice(seed, 1);
    const horizonSeconds = dice.chance(horizonChance) ? dice.spread(0.003, 0.3) : null;
    // A limit on jitter has the flow send its smallest packets too.
    const jitter = onPath && { maxJitterSeconds: 1 };
    const horizon = horizonSeconds ? ({ guarantee: "OVER_HORIZON", horizonSeconds } as const) : {};
    const watching = withSla(network, sla(1, 0, { ...horizon, ...jitter }));
    const options = {
      seed,
      maxEvents: EVENTS,
      confidence: 0.9999,
      violationProbabilities: [...PROBABILITIES, 0],
      ...onPath,
    } as const;
    const simulation = simulate(watching, WATCHED, options);

    const questions: [DelayDistribution | null, number, Partial<Sla>][] = [
      [simulation.perPacket, dice.pick(PROBABILITIES), {}],
      [simulation.perPacket, 0, {}],
      [simulation.perInstant, dice.pick(PROBABILITIES), { guarantee: "PER_INSTANT" }],
      [simulation.overHorizon, dice.pick(PROBABILITIES), { guarantee: "OVER_HORIZON", horizonSeconds }],
    ];
    return questions.flatMap(([distribution, probability, more]) => {
      if (!distribution || (onPath?.aligned && probability > 0)) return [];
      // The SLA's delay lies far out on the simulated tail, where a bound on its probability is below 1.
      const wished = dice.pick(PROBABILITIES);
      const point = distribution.tail.findLast(({ violationProbability }) => violationProbability.lower > wished / 10);
      const maxDelaySeconds = (point?.delaySeconds ?? 0) * (1 - ROUNDING) - simulation.fluidErrorSeconds;
      const promise = sla(maxDelaySeconds > 0 ? maxDelaySeconds : 1, probability, more);
      const floors = floorsOf(network, simulation, distribution, promise);
      if (jitter && promise.guarantee === "PER_PACKET") {
        floors.jitterSeconds = floors.delaySeconds! * (1 - ROUNDING) - (simulation.minDelaySeconds ?? Infinity);
      }
      if (maxDelaySeconds > 0) floors.violationProbability = point!.violationProbability.lower;
      const { delaySeconds, backlogBits, jitterSeconds } = floors;
      const held = onPath?.aligned ? { delaySeconds, backlogBits, jitterSeconds } : floors;
      return analyze(withSla(network, promise), simulation.path).flatMap((bound) => faultsOf(bound, held, promise));
    });
  };
}

type Floors = Partial<Record<keyof Claim, number>>;

function floorsOf(network: Network, simulation: Simulation, distribution: DelayDistribution, promise: Sla): Floors {
  const { fluidErrorSeconds, fluidPacketBits } = simulation;
  const isAsked = ({ violationProbability }) => violationProbability === promise.violationProbability;
  const lossProbability = distribution.tail.at(-1)?.violationProbability;
  const losesTooMuch =
    promise.violationProbability === 0
      ? lossProbability?.value
      : (lossProbability?.lower ?? 0) > promise.violationProbability;

  // The simulator counts a packet until it has been sent whole, and a bound may count only its unsent part.
  const { path } = simulation;
  const { packetBits } = network.flows.find(({ name }) => name === WATCHED)!;
  const fastestBps = Math.max(...network.links.filter(({ name }) => path.includes(name)).map((link) => link.rateBps));
  const slackBits = path.length * (packetBits || fluidPacketBits) + fluidErrorSeconds * fastestBps;
  const meanDelaySeconds = simulation.meanDelaySeconds.lower - fluidErrorSeconds;
  const meanBacklogBits = simulation.meanBacklogBits.lower - slackBits;
  const isSteady = promise.guarantee !== "OVER_HORIZON";
  return {
    delaySeconds: losesTooMuch
      ? Infinity
      : distribution.quantiles.find(isAsked)!.delaySeconds.lower - fluidErrorSeconds,
    backlogBits: isSteady ? simulation.backlog.find(isAsked)!.backlogBits.lower - slackBits : 0,
    meanDelaySeconds,
    integratedMeanDelaySeconds: meanDelaySeconds,
    meanBacklogBits,
    integratedMeanBacklogBits: meanBacklogBits,
  };
}

function faultsOf(bound: Claim, floors: Floors, promise: Sla): string[] {
  if (!bound.proven) return [];
  return Object.entries(floors)
    .filter(([figure, floor]) => bound[figure] !== null && bound[figure] < floor * (1 - ROUNDING))
    .map(
      ([figure, floor]) =>
        `${bound.method}: ${figure} is ${bound[figure]}, but at least ${floor} was simulated, for ${JSON.stringify(promise)}`,
    );
}
