import { meanServiceRateBps } from "../../../network/link.js";
import { leftoversByInput } from "../../queues/inputs.js";
import { thetaAt } from "../../traffic/log-mgf-sums.js";
import { Arrivals, type QueueQuestion } from "./arrivals.js";
import { BandSearch, type Replay } from "./band-search.js";

const MAX_OVERTAKING_STEPS = 40;
const MAX_CREEPING_STEPS = 16;
const OVERTAKING_TOLERANCE = 2e-4;

/** Bounds one queue, again and again as its traffic changes, starting each time from what worked last. */
export class QueueSolver {
  /** The θ of the band that weighed most in the last answer. */
  thetaPerBit: number | null = null;
  /** One for each leftover service. */
  private readonly solvers: BandSearch[] = [];

  /** @param finestStep on the grid of θ. */
  constructor(private readonly finestStep = 1) {}

  /** The reach of the longest band that had a say in the last search, under any leftover service. */
  get reachSeconds(): number {
    return this.solvers.reduce((most, { choices }) => Math.max(most, choices?.reachSeconds ?? 0), 0);
  }

  /** Stops at the first answer within `goodEnough`. Infinity if there is no bound. */
  solve(question: QueueQuestion, goodEnough: number, onReplay?: (replay: Replay) => void): number {
    const { link } = question.queue.port;
    let lowest = Infinity;
    if (link.service.kind === "ebl") return lowest;
    for (const [i, service] of leftoversByInput(question.queue, question.measure).entries()) {
      const arrivals = new Arrivals(question, service);
      if (!(arrivals.meanRateBps < service.share * meanServiceRateBps(link))) continue;
      const solver = (this.solvers[i] ??= new BandSearch(this.finestStep));
      const hasSteps = service.overtaking.some(({ aggregates }) =>
        aggregates.some(({ traffic }) => traffic.summary.hasSteps),
      );
      const bound =
        question.measure === "delay" && service.overtaking.length > 0
          ? solveWithOvertaking(
              (ahead, enough) => solver.solve(arrivals, ahead, enough, onReplay),
              goodEnough,
              hasSteps,
            )
          : solver.solve(arrivals, 0, goodEnough, onReplay);
      if (bound < lowest && solver.choices) {
        lowest = bound;
        this.thetaPerBit = thetaAt(solver.choices.leadingThetaIndex, link.rateBps);
      }
      if (lowest <= goodEnough) break;
    }
    return lowest;
  }
}

/** Overtaking traffic counts for as long as the wait lasts, so a delay is valid only if it is within the wait assumed. */
function solveWithOvertaking(
  delayGiven: (aheadSeconds: number, goodEnough: number) => number,
  goodEnough: number,
  hasSteps: boolean,
): number {
  let ahead = Math.max(goodEnough, 0);
  let delay = delayGiven(ahead, ahead);
  // Steps leave several solutions, and a secant may jump over the least.
  for (let step = 0; hasSteps && step < MAX_CREEPING_STEPS && delay > ahead && delay < Infinity; step++) {
    ahead = delay * (1 + OVERTAKING_TOLERANCE);
    delay = delayGiven(ahead, -1);
  }
  if (delay <= ahead || delay === Infinity) return delay;
  let short = { ahead, gap: delay - ahead };
  let long: typeof short | null = null;
  let lowest = Infinity;
  ahead = delay;
  for (let step = 0; step < MAX_OVERTAKING_STEPS; step++) {
    delay = delayGiven(ahead, -1);
    if (delay === Infinity) break;
    const point = { ahead, gap: delay - ahead };
    const other = point.gap <= 0 ? short : (long ?? short);
    // Where the secant through this point and the other crosses zero.
    const root = ahead - (point.gap * (ahead - other.ahead)) / (point.gap - other.gap);
    if (point.gap <= 0) [long, lowest] = [point, Math.min(lowest, delay)];
    else short = point;
    if (long && long.ahead - (point.gap <= 0 ? root : short.ahead) <= 2 * OVERTAKING_TOLERANCE * long.ahead) break;
    ahead = root > short.ahead && root < Infinity ? root * (1 + OVERTAKING_TOLERANCE) : 4 * delay;
    // A secant to a distant point creeps.
    if (long && point.gap > 0 && step > 2) ahead = Math.max(ahead, Math.sqrt(short.ahead * long.ahead));
    if (long && ahead >= long.ahead) break;
  }
  return lowest;
}
