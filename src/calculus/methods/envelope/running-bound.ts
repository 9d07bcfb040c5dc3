import type { Link } from "../../../network/link.js";
import type { LeftoverByInput } from "../../queues/inputs.js";
import type { Aggregate, Newcomer, Queue } from "../../queues/port.js";
import { LogMgfSum, thetaAt, weightedTheta } from "../../traffic/log-mgf-sums.js";
import { sourceOf } from "../../traffic/source-of.js";
import { type QueueQuestion, sourceWindowOf } from "./arrivals.js";
import type { Replay } from "./band-search.js";
import { type BandSums, solveSum, tailOf } from "./band.js";
import { QueueSolver } from "./queue-bound.js";

/** The traffic that comes to one of the port's queues over one link, or that starts there. */
interface QueueInput {
  readonly queue: Queue;
  readonly inputLink: Link | null;
  largestPacketBits: number;
  /** Its place among the inputs that the bands sum. Null if it cannot delay the queue. */
  readonly counted: { readonly index: number; readonly overtakes: boolean; readonly weight: number } | null;
}

/**
 * A queue's bound, kept up at a cost that does not grow with its traffic: each new flow's log-MGF is added to the bands'
 * sums, and those of a flow that has left stay in. It holds only while no budget upstream is higher than when it was made.
 */
export class RunningBound {
  private readonly question: QueueQuestion;
  private readonly service: Pick<LeftoverByInput, "share" | "blockingBits">;
  private readonly bands: readonly BandSums[];
  private readonly aheadSeconds: number;
  /** Under overtaking, a delay is valid only if it is within the wait assumed. */
  private readonly highestValid: number;
  private readonly queueInputs: QueueInput[] = [];
  private readonly newcomers: readonly Newcomer[];
  private newcomersTaken: number;

  constructor({ arrivals: { question, service, inputs }, aheadSeconds, bands }: Replay) {
    const { port } = question.queue;
    this.question = question;
    this.service = { share: service.share, blockingBits: service.blockingBits };
    this.bands = bands;
    this.aheadSeconds = aheadSeconds;
    this.highestValid = question.measure === "delay" && service.overtaking.length > 0 ? aheadSeconds : Infinity;
    this.newcomers = port.newcomers;
    this.newcomersTaken = port.newcomers.length;
    inputs.forEach(({ aggregates, overtakes, weight }, index) =>
      this.addQueueInputs(aggregates, { index, overtakes, weight }),
    );
    const countedQueues = new Set(this.queueInputs.map(({ queue }) => queue));
    for (const queue of port.queues) if (!countedQueues.has(queue)) this.addQueueInputs(queue.aggregates, null);
  }

  /** With the flows that have come since. Infinity if it cannot tell, after which it is of no more use. */
  current(): number {
    const { question, newcomers } = this;
    if (question.queue.port.newcomers !== newcomers) return Infinity;
    while (this.newcomersTaken < newcomers.length) if (!this.take(newcomers[this.newcomersTaken++])) return Infinity;
    const tails = this.bands.map((sums) => tailOf(sums, question, this.service));
    const bound = solveSum(tails, question.nats);
    return bound <= this.highestValid ? bound : Infinity;
  }

  /** False for a flow that may change more than the sums: a line, the blocking, a share, or a group's weights. */
  private take({ flow, aggregate }: Newcomer): boolean {
    if (!aggregate.traffic.flows.has(flow)) return true;
    const { traffic, inputLink, queue } = aggregate;
    const { link } = queue.port;
    // Behind a regulator, and where overhead grows, an input's shaping depends on its flows.
    if (inputLink && (link.regulator || (link.overheadBits ?? 0) > (inputLink.overheadBits ?? 0))) return false;
    const queueInput = this.queueInputOf(aggregate);
    if (!queueInput || traffic.onWire(flow).packetBits > queueInput.largestPacketBits) return false;
    if (flow.correlationGroup !== null || !sourceOf(flow).logMgf) return false;
    if (!queueInput.counted) return true;
    const jitter = this.question.jitterOf(aggregate);
    if (jitter.farSeconds === Infinity) return false;
    const member = { sources: flow.sources, logMgf: traffic.logMgfOf(flow) };
    for (const { inputs, lengths, thetaIndex } of this.bands) {
      const sum = inputs[queueInput.counted.index];
      if (sum.isShaped) continue;
      const theta = thetaAt(thetaIndex, link.rateBps);
      const window = sourceWindowOf(lengths, jitter, queueInput.counted.overtakes ? this.aheadSeconds : 0);
      const added = new LogMgfSum();
      const weighted = weightedTheta(thetaIndex, queueInput.counted.weight);
      added.include(member, window.span, thetaAt(weighted.index, link.rateBps));
      added.scale(weighted.factor);
      sum.include(added, window);
      sum.isShaped = sum.exceedsLine(theta, lengths);
    }
    return true;
  }

  private addQueueInputs(aggregates: Iterable<Aggregate>, counted: QueueInput["counted"]): void {
    for (const aggregate of aggregates) {
      const { largestPacketBits } = aggregate.traffic.summary;
      const queueInput = this.queueInputOf(aggregate);
      if (queueInput) queueInput.largestPacketBits = Math.max(queueInput.largestPacketBits, largestPacketBits);
      else
        this.queueInputs.push({ queue: aggregate.queue, inputLink: aggregate.inputLink, largestPacketBits, counted });
    }
  }

  private queueInputOf({ queue, inputLink }: Aggregate): QueueInput | undefined {
    return this.queueInputs.find((queueInput) => queueInput.queue === queue && queueInput.inputLink === inputLink);
  }
}

/** Answers one question about a queue again and again, and solves it anew only when its running bound will not do. */
export class QueueWatch {
  private readonly solver: QueueSolver;
  private running: RunningBound | null = null;

  /** @param expectsArrivals false where the traffic will not change, so that a running bound would be wasted. */
  constructor(
    finestStep: number,
    private readonly expectsNewcomers: boolean,
  ) {
    this.solver = new QueueSolver(finestStep);
  }

  get reachSeconds(): number {
    return this.solver.reachSeconds;
  }

  /** Stops at the first answer within `goodEnough`. */
  need(question: QueueQuestion, goodEnough: number, hasUpstreamRisen: boolean): number {
    const quick = hasUpstreamRisen ? Infinity : (this.running?.current() ?? Infinity);
    if (quick <= goodEnough) return quick;
    this.running = null;
    const keep = (replay: Replay): void => void (this.running = new RunningBound(replay));
    return this.solver.solve(question, goodEnough, this.expectsNewcomers ? keep : undefined);
  }
}
