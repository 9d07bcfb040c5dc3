import type { Flow } from "../../../network/flow.js";
import type { Aggregate } from "../../queues/port.js";
import type { Receiver } from "../../receiver.js";
import type { Basis } from "../../schedulers/scheduler.js";
import { hasConstantService } from "../../service.js";
import { sourceOf } from "../../traffic/source-of.js";
import type { LogMgfBounds } from "../../traffic/source.js";
import { type Idleness, idlenessOf } from "./idleness.js";
import { type Leg, legsOf } from "./legs.js";
import { type Stage, tooLarge, unfoldStages } from "./stages.js";
import { type Term, termsOf, workOf } from "./terms.js";

const WORK_PER_STAGE = 4;
const MOST_WORK = 6000;

/** All that can delay some hops of a flow, as a tree that only sources feed. */
export interface Tree {
  readonly stages: readonly Stage[];
  /** For each stage, the exponent of Hölder's inequality: how often its link's random service appears. */
  readonly serviceOrders: readonly number[];
  /** For each stage. Empty where its random service appears more than once. */
  readonly idleness: readonly (readonly Idleness[])[];
  readonly terms: readonly Term[];
  /** The length of the slots that all its traffic and random service share, if they do. */
  readonly slotSeconds: number | null;
  /** Whether a packet of the flow tells on another random source, through their correlation group. */
  readonly packetTells: boolean;
  /** The least and the largest amount in which its traffic comes. */
  readonly grainBits: readonly [number, number];
  /** The cost of trying one set of θ, in evaluations of a simple source. */
  readonly work: number;
}

export interface Reach {
  /** Consecutive hops of the flow. */
  readonly hops: readonly Aggregate[];
  /** The packet that counts as served by the last hop only once it is whole. */
  readonly heldBits: number;
  readonly basis: Basis;
}

/** The tree, or why there is no bound. */
export function unfold(receiver: Receiver, { hops, heldBits, basis }: Reach): Tree | string {
  const { flow } = receiver;
  const stages = unfoldStages(hops, heldBits, basis);
  if (typeof stages === "string") return stages;
  const legs = legsOf(receiver, stages);
  if (!legs) return tooLarge(hops[hops.length - 1]);

  const laws = new Map<string, LogMgfBounds>();
  for (const { likeness, flow } of legs) {
    const { logMgf } = sourceOf(flow);
    if (!logMgf)
      return `The \`${flow.traffic.kind}\` traffic of flow \`${flow.name}\` has no moment generating function.`;
    laws.set(likeness.law, logMgf);
  }
  const terms = termsOf(legs, laws);
  const work = WORK_PER_STAGE * stages.length + workOf(terms);
  if (work > MOST_WORK) return tooLarge(hops[hops.length - 1]);

  const grains = legs.map((leg) => sourceOf(leg.flow).grainBits).filter((bits) => bits > 0);
  const serviceOrders = stages.map(({ link }) =>
    hasConstantService(link) ? 1 : stages.filter((s) => s.link === link).length,
  );
  const starting = stages.map((): Term[] => []);
  for (const term of terms) starting[term.stages[term.stages.length - 1].index].push(term);
  return {
    stages,
    serviceOrders,
    idleness: stages.map((stage, i) => (serviceOrders[i] === 1 ? idlenessOf(stage, starting[i]) : [])),
    terms,
    slotSeconds: commonSlotSeconds(stages, legs),
    packetTells: flow.correlationGroup !== null && legs.some((leg) => isRandomPeer(leg, flow)),
    grainBits: grains.length > 0 ? [Math.min(...grains), Math.max(...grains)] : [1, 1],
    work,
  };
}

function isRandomPeer(leg: Leg, flow: Flow): boolean {
  const isAnother = !leg.isOwn || leg.sources > 1;
  return isAnother && leg.flow.correlationGroup === flow.correlationGroup && sourceOf(leg.flow).isStochastic;
}

function commonSlotSeconds(stages: readonly Stage[], legs: readonly Leg[]): number | null {
  const services = stages.filter(({ link }) => !hasConstantService(link)).map(({ link }) => link.service);
  const [first, ...others] = [
    ...legs.map((leg) => sourceOf(leg.flow).slotSeconds ?? null),
    ...services.map((service) => (service.kind === "slotted" ? service.slotSeconds : null)),
  ];
  return others.every((slot) => slot === first) ? first : null;
}
