import { type Flow, pathsOf } from "../../../network/flow.js";
import type { NetworkView } from "../../network-view.js";
import type { Aggregate } from "../../queues/port.js";
import { sourceKeyOf } from "../../traffic/source-of.js";

export interface Likeness {
  /** Equal for flows whose sources have one law. */
  readonly law: string;
  /** Equal for flows that also share their path, class and correlation group. */
  readonly cohort: string;
}

/** Flows that differ in nothing that a bound depends on, but for their number of sources. */
export interface Cohort {
  readonly likeness: Likeness;
  /** Any one of them. */
  readonly flow: Flow;
  sources: number;
}

const likenesses = new WeakMap<Flow, Likeness>();

export function likenessOf(flow: Flow): Likeness {
  let likeness = likenesses.get(flow);
  if (!likeness) {
    const law = sourceKeyOf(flow);
    likeness = { law, cohort: JSON.stringify([law, pathsOf(flow), flow.trafficClass, flow.correlationGroup]) };
    likenesses.set(flow, likeness);
  }
  return likeness;
}

function cohortsByAggregate(): Map<Aggregate, Cohort[]> {
  return new Map();
}

export function cohortsOf(network: NetworkView, aggregate: Aggregate): Cohort[] {
  const known = network.shared(cohortsByAggregate);
  const cohorts = known.get(aggregate) ?? gather(aggregate.traffic.flows);
  known.set(aggregate, cohorts);
  return cohorts;
}

function gather(flows: Iterable<Flow>): Cohort[] {
  const cohorts = new Map<string, Cohort>();
  for (const flow of flows) {
    const likeness = likenessOf(flow);
    const cohort = cohorts.get(likeness.cohort);
    if (cohort) cohort.sources += flow.sources;
    else cohorts.set(likeness.cohort, { likeness, flow, sources: flow.sources });
  }
  return [...cohorts.values()];
}
