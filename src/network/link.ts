import {
  DATA_SIZE,
  DURATION,
  inputChoice,
  inputObject,
  type InputOf,
  listOf,
  mapValues,
  NUMBER,
  optional,
  RATE,
  required,
  TEXT,
  withoutNulls,
} from "./declaration.js";
import type { LinkInput } from "./inputs.js";
import { LINK_CLASS_INPUT, type LinkClass, toLinkClassInput } from "./link-class.js";
import { exactDataSize, exactDuration, exactRate } from "./quantities/format.js";
import { SCHEDULER_RULES } from "./schedulers.js";

export const SCHEDULERS = ["FIFO", "PRIORITY", "WFQ", "ARBITRARY", "DRR"] as const;
export type Scheduler = (typeof SCHEDULERS)[number];

export const REGULATORS = ["PER_FLOW", "INTERLEAVED"] as const;
export type Regulator = (typeof REGULATORS)[number];

/** P(some excess up to time t is over x) <= prefactor · exp(t / growthSeconds − x / scaleBits). */
export interface ExponentialTail {
  readonly prefactor: number;
  readonly scaleBits: number;
  readonly growthSeconds: number;
}

export type Service =
  | { readonly kind: "constant" }
  | { readonly kind: "poisson"; readonly quantumBits: number }
  | { readonly kind: "slotted"; readonly slotSeconds: number; readonly availability: number }
  | { readonly kind: "ebl"; readonly tail: ExponentialTail };

/** One direction of a link: an output port and the wire behind it. */
export interface Link {
  readonly name: string;
  readonly from: string | null;
  readonly to: string | null;
  readonly rateBps: number;
  /** The fastest it ever sends. Infinity if unlimited. */
  readonly lineRateBps: number;
  readonly propagationSeconds: number;
  /** While it has data throughout (s, t], it serves at least what its service offers in (s + latency, t]. */
  readonly latencySeconds: number;
  readonly scheduler: Scheduler;
  /** Under WFQ, by traffic class, for those that have no weight in `classes`. Else empty. */
  readonly weights: readonly number[];
  /** For each traffic class, counting the packet being sent. Infinity if unlimited. */
  readonly bufferBits: number;
  readonly service: Service;
  /** A link that is down carries nothing. */
  readonly down: boolean;
  // These are absent, and never empty or zero, where the link has none.
  readonly classes?: readonly LinkClass[];
  /** What framing adds to every packet. */
  readonly overheadBits?: number;
  readonly regulator?: Regulator;
}

export function classOf(link: Link, trafficClass: number): LinkClass | undefined {
  return link.classes?.find((known) => known.trafficClass === trafficClass);
}

export function meanServiceRateBps(link: Link): number {
  return link.service.kind === "slotted" ? link.rateBps * link.service.availability : link.rateBps;
}

export const SCHEDULER_INPUT = inputChoice(
  "Scheduler",
  "The order in which a port sends what is queued.",
  mapValues(SCHEDULER_RULES, ({ description }) => description),
);

export const REGULATOR_INPUT = inputChoice<Regulator>("Regulator", "How a port holds flows to their token buckets.", {
  PER_FLOW: "One queue for each flow.",
  INTERLEAVED: "One queue for each input link and class, as in 802.1Qcr.",
});

export const TAIL_INPUT = inputObject(
  "ExponentialTailInput",
  "The chance that the excess ever passes x by time t is at most prefactor * exp(t / growthTime - x / scale).",
  {
    prefactor: required(NUMBER, "The factor before the exponential."),
    scale: required(DATA_SIZE, "The excess over which the chance falls by a factor of e."),
    growthTime: required(DURATION, "The time over which the chance grows by a factor of e."),
  },
);

const POISSON_SERVICE_INPUT = inputObject(
  "PoissonServiceInput",
  "Service in equal amounts at random instants, which averages the link's `rate`.",
  { quantum: required(DATA_SIZE, "What is served at each instant of the Poisson process.") },
);

const SLOTTED_SERVICE_INPUT = inputObject(
  "SlottedServiceInput",
  "Service that is either at `rate` or absent for a whole slot, with slots independent of each other.",
  {
    slot: required(DURATION, "The length of a slot."),
    availability: required(NUMBER, "The probability that the link serves in a slot."),
  },
);

const SERVICE_INPUT = inputObject("ServiceInput", "How a link's service varies. Give exactly one field.", {
  poisson: optional(POISSON_SERVICE_INPUT, "Service at random instants."),
  slotted: optional(SLOTTED_SERVICE_INPUT, "Service in randomly available slots."),
  ebl: optional(TAIL_INPUT, "Service that falls behind `rate` by an amount with this tail."),
});

export type ExponentialTailInput = InputOf<typeof TAIL_INPUT>;
export type ServiceInput = InputOf<typeof SERVICE_INPUT>;

export const LINK_INPUT = inputObject(
  "LinkInput",
  "An output port and its wire. A cable that carries both directions is two links.",
  {
    name: required(TEXT, "Unique among the network's links."),
    from: optional(TEXT, "The node that sends. Without `from` and `to`, the link may stand anywhere in a path."),
    to: optional(TEXT, "The node that receives."),
    rate: required(RATE, "The rate at which it serves its queue."),
    lineRate: optional(
      RATE,
      "The top speed of its output, or `unlimited`. If omitted it is `rate`, except under Poisson service.",
    ),
    propagation: optional(DURATION, "The time on the wire. Zero if omitted."),
    latency: optional(DURATION, "How long it may stall within one busy period. Zero if omitted."),
    scheduler: optional(SCHEDULER_INPUT, "The order in which it sends. FIFO if omitted."),
    weights: optional(listOf(NUMBER), "Under WFQ, the weight of each traffic class, from class 0 on."),
    buffer: optional(
      DATA_SIZE,
      "The room for each traffic class. Unlimited if omitted. A packet that is dropped counts as late.",
    ),
    service: optional(SERVICE_INPUT, "Omit it if the link always serves at `rate`."),
    classes: optional(listOf(LINK_CLASS_INPUT), "The port's queues, and the traffic in them that no flow declares."),
    overhead: optional(DATA_SIZE, "What framing adds to every packet on this link: `38B` for Ethernet under IP."),
    regulator: optional(
      REGULATOR_INPUT,
      "Shapes every flow back to its declared token bucket before it joins this port's queue.",
    ),
  },
);

/** Checking this input gives the link back, to the last bit. Whether it is down is its state, and no part of an input. */
export function toLinkInput(link: Link): LinkInput {
  const lineRate = link.lineRateBps === Infinity ? "unlimited" : exactRate(link.lineRateBps);
  return withoutNulls<LinkInput>({
    name: link.name,
    from: link.from,
    to: link.to,
    rate: exactRate(link.rateBps),
    lineRate: link.lineRateBps === link.rateBps ? null : lineRate,
    propagation: link.propagationSeconds > 0 ? exactDuration(link.propagationSeconds) : null,
    latency: link.latencySeconds > 0 ? exactDuration(link.latencySeconds) : null,
    scheduler: link.scheduler === "FIFO" ? null : link.scheduler,
    weights: link.weights.length > 0 ? [...link.weights] : null,
    buffer: link.bufferBits < Infinity ? exactDataSize(link.bufferBits) : null,
    service: toServiceInput(link.service),
    classes: link.classes?.map(toLinkClassInput) ?? null,
    overhead: link.overheadBits ? exactDataSize(link.overheadBits) : null,
    regulator: link.regulator ?? null,
  });
}

function toServiceInput(service: Service): ServiceInput | null {
  switch (service.kind) {
    case "constant":
      return null;
    case "poisson":
      return { poisson: { quantum: exactDataSize(service.quantumBits) } };
    case "slotted":
      return { slotted: { slot: exactDuration(service.slotSeconds), availability: service.availability } };
    case "ebl":
      return { ebl: toTailInput(service.tail) };
  }
}

export function toTailInput(tail: ExponentialTail): ExponentialTailInput {
  return {
    prefactor: tail.prefactor,
    scale: exactDataSize(tail.scaleBits),
    growthTime: exactDuration(tail.growthSeconds),
  };
}
