import type { BudgetSource } from "../../calculus/budget-source.js";
import { backlogBits } from "../../calculus/methods/envelope/flow-bounds.js";
import { Port, type Queue } from "../../calculus/queues/port.js";
import type { Link } from "../../network/link.js";
import { SCHEDULER_RULES } from "../../network/schedulers.js";
import type { ClassStatus, LinkStatus } from "../status.js";
import { classLoadOf, loadOf } from "./link-loads.js";
import type { LiveNetwork } from "./live-network.js";

type QueueBounds = Pick<ClassStatus, "delaySeconds" | "backlogBits">;

const NO_BOUNDS: QueueBounds = { delaySeconds: null, backlogBits: null };

export function linkStatusOf(
  network: LiveNetwork,
  link: Link,
  source: BudgetSource,
  violationProbability: number,
): LinkStatus {
  const port = link.down ? new Port(link) : network.view.queues.port(link.name);
  const classes = queuesToShow(port).map((queue): ClassStatus => ({
    trafficClass: queue.trafficClass,
    name: nameOf(queue),
    load: classLoadOf(queue),
    meanTrafficBps: queue.meanTrafficBps,
    flowCount: flowCountOf(queue),
    bestEffort: queue.supply.isStarved,
    ...(link.down || queue.supply.isStarved ? NO_BOUNDS : boundsOf(queue, source, violationProbability)),
  }));
  const promising = classes.filter(({ bestEffort }) => !bestEffort);
  const hasBounds = !link.down && (promising.length > 0 || classes.length === 0);
  const highest = (figure: keyof QueueBounds): number | null =>
    hasBounds ? finite(Math.max(0, ...promising.map((status) => status[figure] ?? Infinity))) : null;
  return {
    ...loadOf(port),
    meanTrafficBps: port.meanTrafficBps,
    flowCount: port.flows.size,
    delaySeconds: highest("delaySeconds"),
    backlogBits: highest("backlogBits"),
    violationProbability,
    classes,
  };
}

function queuesToShow(port: Port): Queue[] {
  const { scheduler, weights, classes = [] } = port.link;
  if (!SCHEDULER_RULES[scheduler].hasClasses) return [port.queueFor(0)];
  const numbers = new Set([...weights.keys(), ...[...classes, ...port.queues].map((one) => one.trafficClass)]);
  return [...numbers].sort((a, b) => a - b).map((number) => port.queueFor(number));
}

/** A queue that all classes share bears the name of none. */
function nameOf({ port, linkClass }: Queue): string | null {
  return SCHEDULER_RULES[port.link.scheduler].hasClasses ? (linkClass?.name ?? null) : null;
}

/** Copies of one flow that meet again count once. */
function flowCountOf({ port, aggregates }: Queue): number {
  if (aggregates.size > 0 && port.queues.length === 1) return port.flows.size;
  return new Set([...aggregates].flatMap(({ traffic }) => [...traffic.flows])).size;
}

function boundsOf(queue: Queue, source: BudgetSource, probability: number): QueueBounds {
  // Its cached budgets may date from flows that have left.
  if (queue.aggregates.size === 0) return { delaySeconds: 0, backlogBits: 0 };
  const { delays, backlogs } = source.worstCase();
  const envelope = probability > 0 ? source.ladder().at(probability) : null;
  const likelyBits = envelope ? backlogBits(envelope, [queue], probability) : Infinity;
  return {
    delaySeconds: finite(Math.min(delays.of(queue), envelope?.instant.of(queue) ?? Infinity)),
    backlogBits: finite(Math.min(backlogs.of(queue), likelyBits)),
  };
}

function finite(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}
