import { checkOneOf } from "./checks/check-value.js";
import { inputObject, type InputOf, mapValues, type ObjectDeclaration, optional } from "./declaration.js";
import type { FieldPath } from "./input-error.js";
import { ebb, type EbbTraffic } from "./traffic/ebb.js";
import type { TrafficModel } from "./traffic/model.js";
import { onOff, type OnOffTraffic } from "./traffic/on-off.js";
import { periodic, type PeriodicTraffic } from "./traffic/periodic.js";
import { poisson, type PoissonTraffic } from "./traffic/poisson.js";
import { type SlotAmount, slotted, type SlottedTraffic } from "./traffic/slotted.js";
import { tokenBucket, type TokenBucketTraffic } from "./traffic/token-bucket.js";

export type {
  EbbTraffic,
  OnOffTraffic,
  PeriodicTraffic,
  PoissonTraffic,
  SlotAmount,
  SlottedTraffic,
  TokenBucketTraffic,
};

/** What one source sends. On-off and slotted sources produce a fluid, cut into packets at a uniformly random phase. */
export type Traffic =
  TokenBucketTraffic | PeriodicTraffic | PoissonTraffic | OnOffTraffic | SlottedTraffic | EbbTraffic;

export type TrafficKind = Traffic["kind"];
export type TrafficOf<Kind extends TrafficKind> = Extract<Traffic, { kind: Kind }>;

const MODELS = { tokenBucket, periodic, poisson, onOff, slotted, ebb } satisfies {
  [Kind in TrafficKind]: TrafficModel<TrafficOf<Kind>>;
};

export const TRAFFIC_MODELS: Readonly<Record<TrafficKind, TrafficModel<Traffic>>> = MODELS;
export const TRAFFIC_KINDS = Object.keys(MODELS) as readonly TrafficKind[];

/** The models whose input is a few single values, and so fits a row of a table, or a form. */
export const FLAT_TRAFFIC_KINDS = TRAFFIC_KINDS.filter((kind) =>
  Object.values(TRAFFIC_MODELS[kind].input.fields).every(({ holds }) => holds.kind === "scalar"),
);

type TrafficInput = { [Kind in TrafficKind]?: InputOf<(typeof MODELS)[Kind]["input"]> | null };

export const TRAFFIC_INPUT = inputObject(
  "TrafficInput",
  "A model of one source. Give exactly one field.",
  mapValues(TRAFFIC_MODELS, ({ input, summary }) => optional(input, summary)),
) as ObjectDeclaration<TrafficInput>;

const CHECKS = mapValues(TRAFFIC_MODELS, ({ check }) => check);

/** Checks the traffic alone. How it agrees with the packet size is the flow's check. */
export function checkTraffic(input: TrafficInput, field: FieldPath): Traffic {
  return checkOneOf<TrafficInput, Traffic>(input, field, CHECKS);
}

export function toTrafficInput(traffic: Traffic): TrafficInput {
  return { [traffic.kind]: TRAFFIC_MODELS[traffic.kind].toInput(traffic) };
}
