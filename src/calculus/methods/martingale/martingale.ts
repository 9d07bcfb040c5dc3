import type { Parameter } from "../../bound.js";
import type { Finding, Method, Question } from "../../method.js";
import { largestWhere } from "../../numerics/search.js";
import { Aggregate, type Queue } from "../../queues/port.js";
import { sourceOf } from "../../traffic/source-of.js";
import { type OneQueue, preparedForOneQueue } from "../one-queue/one-queue.js";
import { FlowTails, type Measure, type Observer, type Quantile } from "./flow-tails.js";
import { modelQueue } from "./queue-model.js";

/** Probabilities below e^{−this} are reported as that. */
const MOST_NATS = 700;
const PACKET: Observer = { kind: "packet" };
const ANY_INSTANT: Observer = { kind: "instant", atSlotBoundary: false };

const modelsOf = preparedForOneQueue(modelQueue);

/** Doob's inequality for a path that is one queue. The proofs are in docs/methods/martingale.md. */
export const martingale: Method = {
  name: "MARTINGALE",
  coversBuffers: true,
  evaluate(question: Question): Finding {
    const { flow, sla } = question;
    if (sla.violationProbability === 0) return { note: "It bounds tails, and the SLA asks for a worst case." };
    const models = modelsOf(question);
    if (typeof models === "string") return { note: models };
    const findings = models.map((model) => findingOf(new FlowTails(model, flow), question));
    return findings.reduce((a, b) => ((b.delaySeconds ?? Infinity) < (a.delaySeconds ?? Infinity) ? b : a));
  },
};

function findingOf(tails: FlowTails, question: Question): Finding {
  const { flow, path, sla, detailed, propagationSeconds } = question;
  if (sla.guarantee === "PER_PACKET" && !tails.knowsPacketLaw) {
    return {
      note: `A packet of flow \`${flow.name}\` may come just when the rest of its correlation group is at its worst.`,
    };
  }
  const observer = observerOf(question, tails.model.queue);
  const logProbability = Math.log(sla.violationProbability);
  const smallest = path.map(({ queue }) => queue).reduce((a, b) => (b.bufferBits < a.bufferBits ? b : a));
  const overflow = probabilityOver(tails, "backlogBits", observer, smallest.bufferBits);
  if (overflow >= sla.violationProbability) {
    const { name } = smallest.port.link;
    return { note: `The buffer of link \`${name}\` may overflow too often.`, overflowingLink: name };
  }
  // At a steady drain, being late and being lost are one event at two levels, so their probabilities do not add.
  const { drainsSteadily } = tails.model;
  const logLeft = drainsSteadily ? logProbability : Math.log(sla.violationProbability - overflow);
  const delay = tails.quantile("delaySeconds", observer, logLeft);
  if (!delay.division) return { note: `Link \`${tails.model.queue.link.name}\` is too close to overload.` };
  const delaySeconds = delay.value + propagationSeconds;
  const needsMean = (detailed || sla.maxMeanDelaySeconds !== null) && tails.knowsPacketLaw;
  const meanSeconds = needsMean ? meanQueueingSeconds(tails, smallest) : Infinity;
  const brief = { delaySeconds, meanDelaySeconds: meanSeconds + propagationSeconds };
  if (!detailed) return brief;

  const allowedSeconds = sla.maxDelaySeconds - propagationSeconds;
  const late = probabilityOver(tails, "delaySeconds", observer, allowedSeconds);
  return {
    ...brief,
    ...backlogsOf(tails, question, meanSeconds),
    violationProbability: Math.min(drainsSteadily ? Math.max(late, overflow) : late + overflow, 1),
    parameters: parametersOf(delay),
    hops: path.length === 1 ? [{ link: smallest.port.link.name, delaySeconds }] : [],
  };
}

function observerOf({ path, sla: { guarantee, horizonSeconds } }: Question, queue: OneQueue): Observer {
  if (guarantee === "PER_PACKET") return PACKET;
  if (guarantee === "OVER_HORIZON") return { kind: "horizon", seconds: horizonSeconds ?? Infinity };
  return { kind: "instant", atSlotBoundary: isSlottedThroughout(queue, path) };
}

/** Whether all the traffic that can delay the flow, and all service on its path that is not constant, has one slot. */
function isSlottedThroughout({ inOrder, overtaking }: OneQueue, path: readonly Aggregate[]): boolean {
  const slots = new Set([...inOrder, ...overtaking].map((flow) => sourceOf(flow).slotSeconds));
  for (const { service } of path.map(({ queue }) => queue.port.link)) {
    if (service.kind !== "constant") slots.add(service.kind === "slotted" ? service.slotSeconds : undefined);
  }
  return slots.size === 1 && !slots.has(undefined);
}

function probabilityOver(tails: FlowTails, measure: Measure, observer: Observer, limit: number): number {
  if (limit === Infinity) return 0;
  const isWithin = (nats: number): boolean => tails.quantile(measure, observer, -nats).value <= limit;
  if (isWithin(MOST_NATS)) return Math.exp(-MOST_NATS);
  return Math.exp(-largestWhere((nats) => nats < MOST_NATS && isWithin(nats), 16, 1e-6));
}

/** Over the packets that get through. */
function meanQueueingSeconds(tails: FlowTails, smallest: Queue): number {
  const lost = probabilityOver(tails, "backlogBits", PACKET, smallest.bufferBits);
  return tails.mean("delaySeconds", PACKET) / (1 - lost);
}

function backlogsOf(
  tails: FlowTails,
  { flow, path, sla, innerPropagationSeconds }: Question,
  meanSeconds: number,
): Finding {
  const { link, share } = tails.model.queue;
  // The queues of a path are seen at one instant, so data that is on its way to a later one counts as well.
  const backlog = tails.quantile("backlogBits", ANY_INSTANT, Math.log(sla.violationProbability));
  // Little's law gives the mean over time, and slot boundaries may see far more.
  const byLittlesLaw = isSlottedThroughout(tails.model.queue, path)
    ? Infinity
    : flow.sources * sourceOf(flow).meanRateBps * meanSeconds;
  return {
    backlogBits: backlog.value + share * link.rateBps * innerPropagationSeconds,
    meanBacklogBits: Math.min(tails.mean("backlogBits", ANY_INSTANT), byLittlesLaw),
  };
}

function parametersOf({ division }: Quantile): Parameter[] {
  return (division?.tails ?? []).map(({ theta }, i) => ({
    name: i === 0 ? "thetaPerBit" : `theta${i + 1}PerBit`,
    value: theta,
  }));
}
