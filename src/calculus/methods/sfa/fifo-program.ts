import type { NetworkView } from "../../network-view.js";
import { LinearProgram, type Term } from "../../numerics/linear-program.js";
import type { Bucket } from "../../traffic/source.js";
import { burstsOf, lostBits } from "../worst-case/bursts.js";
import type { Hop } from "../worst-case/trunk-graph.js";
import type { Stage, Strand } from "../worst-case/unfold.js";

/** The largest simplex tableau, rows times columns. */
const MAX_CELLS = 40_000;

/** The strands that enter the tree at one place and leave it at one depth, as a single token bucket. */
interface Inflow {
  readonly exitDepth: number;
  rateBps: number;
  burstBits: number;
}

/** An inflow's variables, by depth: what the stage there sends of it in its window. */
interface Amounts {
  readonly exitDepth: number;
  readonly sent: readonly number[];
}

/**
 * The linear program of docs/methods/sfa.md, on the stages up to `maxLevel`. Each stage has a window of time. Its
 * step of depth k is the span in which the data came to it that its ancestor of depth k sends in its own window.
 * Null if it would be too large.
 */
export function fifoProgram(
  network: NetworkView,
  stages: readonly Stage[],
  maxLevel: number,
  scaleSeconds: number,
  workShare: number,
): LinearProgram | null {
  const { bitsByHop, bitsByQueue, tfaSeconds } = network.shared(burstsOf);
  const program = new LinearProgram();
  const isTooLarge = (): boolean =>
    Math.max(program.constraints.length, program.scales.length) * program.scales.length > MAX_CELLS * workShare;
  const variablesOver = (fromDepth: number, toDepth: number, scale: number): number[] =>
    Array.from({ length: toDepth + 1 }, (_, depth) => (depth < fromDepth ? -1 : program.addVariable(scale)));
  const open = stages.filter((stage) => stage.service && stage.level <= maxLevel);
  const stepsOf = new Map<Stage | null, number[]>([[null, []]]);
  for (const stage of open) {
    const exitDepth = stage.strands.reduce((least, strand) => Math.min(least, strand.exitDepth), stage.depth);
    stepsOf.set(stage, variablesOver(exitDepth, stage.depth, scaleSeconds));
    if (isTooLarge()) return null;
  }

  const amountsOf = new Map<Stage, Amounts[]>();
  for (const stage of open.toReversed()) {
    const { depth, queue, service } = stage;
    const [steps, parentSteps] = [stepsOf.get(stage), stepsOf.get(stage.parent)];
    if (!service || !steps || !parentSteps) continue;
    const enter = ({ exitDepth, rateBps, burstBits }: Inflow): Amounts => ({
      exitDepth,
      sent: variablesOver(exitDepth, depth, burstBits + rateBps * scaleSeconds),
    });
    /** What the given amounts hold over a run of steps is at most a bucket over those steps. */
    const limit = (amounts: readonly Amounts[], from: number, to: number, rateBps: number, burstBits: number): void => {
      const sent = amounts.flatMap((of) => termsOver(of.sent, from, to, 1));
      if (sent.length > 0) program.require([...sent, ...termsOver(steps, from, to, -rateBps)], burstBits);
    };
    const limitToBucket = (amounts: readonly Amounts[], { exitDepth, rateBps, burstBits }: Inflow): void => {
      for (let from = exitDepth; from <= depth && !isTooLarge(); from++) {
        for (let to = from; to <= depth; to++) limit(amounts, from, to, rateBps, burstBits);
      }
    };

    const held: Amounts[] = [];
    const starting = stage.strands.filter(({ hop }) => !hop.previous);
    const peaks = inflowsOf(starting, (hop) => hop.trunk.peak);
    inflowsOf(starting, (hop) => hop.trunk).forEach((inflow, index) => {
      held.push(enter(inflow));
      limitToBucket(held.slice(-1), inflow);
      if (peaks[index].burstBits < inflow.burstBits) limitToBucket(held.slice(-1), peaks[index]);
    });
    for (const feeder of stage.feeders) {
      const inflows = inflowsOf(feeder.onward, ({ id, trunk }) => ({
        rateBps: trunk.rateBps,
        burstBits: bitsByHop[id],
      }));
      const fed = amountsOf.get(feeder)?.filter(({ exitDepth }) => exitDepth <= depth) ?? inflows.map(enter);
      held.push(...fed);
      for (const inflow of feeder.own ? [] : inflows) {
        const matching = fed.filter(({ exitDepth }) => exitDepth === inflow.exitDepth);
        limitToBucket(matching, inflow);
      }
      const { lineRateBps } = feeder.queue.link;
      const { packetBits } = feeder.queue;
      const exitDepth = Math.min(...inflows.map((inflow) => inflow.exitDepth));
      for (let from = exitDepth; from <= depth && lineRateBps < Infinity; from++) {
        limit(fed, from, from, lineRateBps, packetBits);
        if (packetBits > 0 && from < depth) limit(fed, from, depth, lineRateBps, packetBits);
      }
    }
    amountsOf.set(stage, held);

    const window = program.addVariable(scaleSeconds);
    const served = held.map(({ sent }): Term => [sent[depth], -1]);
    const heldBackBits = stage.parent ? queue.packetBits : 0;
    program.require([[window, service.rateBps], ...served], lostBits(queue, service, bitsByQueue) + heldBackBits);
    for (let from = depth; from >= 0 && steps[from] >= 0; from--) {
      const wait: Term[] = [
        [window, 1],
        ...termsOver(parentSteps, from, depth - 1, 1),
        ...termsOver(steps, from, depth, -1),
      ];
      program.require(wait, tfaSeconds[queue.id]);
      program.require(
        wait.map(([variable, factor]) => [variable, -factor]),
        0,
      );
      if (stage.own && from === 0) program.objective.push(...wait);
    }
    if (isTooLarge()) return null;
  }
  return program;
}

function termsOver(variables: readonly number[], from: number, to: number, factor: number): Term[] {
  const terms: Term[] = [];
  for (let depth = from; depth <= to; depth++) if (variables[depth] >= 0) terms.push([variables[depth], factor]);
  return terms;
}

function inflowsOf(strands: readonly Strand[], bucketOf: (hop: Hop) => Bucket): Inflow[] {
  const inflows = new Map<number, Inflow>();
  for (const { hop, exitDepth } of strands) {
    const inflow = inflows.get(exitDepth) ?? { exitDepth, rateBps: 0, burstBits: 0 };
    const { rateBps, burstBits } = bucketOf(hop);
    inflow.rateBps += rateBps;
    inflow.burstBits += burstBits;
    inflows.set(exitDepth, inflow);
  }
  return [...inflows.values()];
}
