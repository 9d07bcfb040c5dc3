import type { NetworkView } from "../../network-view.js";
import { type LinearProgram, maximumBound } from "../../numerics/linear-program.js";
import type { Basis } from "../../schedulers/scheduler.js";
import { burstsOf, lostBits } from "../worst-case/bursts.js";
import { basesOf, isFifo, serviceUnder } from "../worst-case/queue-service.js";
import { type Hop, workShareOf } from "../worst-case/trunk-graph.js";
import { unfold } from "../worst-case/unfold.js";
import { leastDelaySeconds } from "./convolve.js";
import { fifoProgram } from "./fifo-program.js";
import { hopCurvesOf } from "./hop-curves.js";

const MAX_PATH_VISITS = 4_000;
const MAX_VISITS = 1_500;
const MAX_LEVEL = 6;

function delaysByLastHop(): Map<Hop, number> {
  return new Map();
}

/** Where every hop keeps a trunk in order, a bound on its queueing delay holds for each of its flows. */
export function fifoDelaySeconds(network: NetworkView, hops: readonly Hop[]): number {
  if (!hops.every((hop) => isFifo(hop.queue))) return Infinity;
  const delays = network.shared(delaysByLastHop);
  const last = hops[hops.length - 1];
  const { trunk } = last;
  let seconds = delays.get(last);
  if (seconds === undefined) {
    const hopCurves = hopCurvesOf(network, hops, trunk, { rateBps: 0, burstBits: 0 });
    const wholeSeconds = leastDelaySeconds(hopCurves, [trunk, trunk.peak]);
    const programs = network.shared(basesOf).flatMap((basis) => largestProgram(network, hops, basis, wholeSeconds));
    seconds = Math.min(wholeSeconds, ...programs.map(maximumBound));
    delays.set(last, seconds);
  }
  return seconds;
}

/** Each level only adds constraints, so the deepest program that fits is the best. None if even the path is too much. */
function largestProgram(
  network: NetworkView,
  hops: readonly Hop[],
  basis: Basis,
  scaleSeconds: number,
): LinearProgram[] {
  const visits = hops.reduce((sum, { queue }, depth) => sum + queue.hops.length + depth, 0);
  if (visits > MAX_PATH_VISITS || !(scaleSeconds > 0 && scaleSeconds < Infinity)) return [];
  const workShare = workShareOf(hops[0].trunk);
  const { bitsByQueue } = network.shared(burstsOf);
  const stages = unfold(hops[hops.length - 1], {
    serviceOf(queue) {
      const service = serviceUnder(network, queue, basis);
      const isKnown = service && lostBits(queue, service, bitsByQueue) + bitsByQueue[queue.id] < Infinity;
      return isKnown && isFifo(queue) ? service : undefined;
    },
    holdsCrossQueues: false,
    maxVisits: MAX_VISITS * workShare,
    maxLevel: MAX_LEVEL,
  });
  let largest: LinearProgram[] = [];
  for (let level = 0; stages?.some((stage) => stage.service && stage.level === level); level++) {
    const program = fifoProgram(network, stages, level, scaleSeconds, workShare);
    if (!program) break;
    largest = [program];
  }
  return largest;
}
