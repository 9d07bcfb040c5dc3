import { total } from "../../numerics/total.js";
import type { Aggregate } from "../../queues/port.js";
import type { Receiver } from "../../receiver.js";
import { type Cohort, cohortsOf, likenessOf } from "./cohorts.js";
import { weightIn } from "./stage-service.js";
import { aggregatesAt, type Stage } from "./stages.js";

const MOST_FLOWS = 200_000;
const MOST_LEGS = 6000;

/** One copy of some sources, from their first link to where they leave the tree. */
export interface Leg extends Readonly<Cohort> {
  /** From the last to the first. */
  readonly stages: readonly Stage[];
  /** How much its bits count in each of them. */
  readonly weights: readonly number[];
  /** Whether these are the sources of the flow in question. */
  readonly isOwn: boolean;
  /** Whether what they send after the flow's packet stays behind it to the end. */
  readonly staysBehind: boolean;
}

/** Null if there are too many. */
export function legsOf({ network, flow, path }: Receiver, stages: readonly Stage[]): Leg[] | null {
  const ownCohort = likenessOf(flow).cohort;
  const hopCount = stages.filter((stage) => stage.ownQueue).length;
  const legs: Leg[] = [];
  let flows = 0;
  for (const stage of stages) {
    for (const aggregate of aggregatesAt(stage)) {
      const isForwarded = stage.next?.feeders.get(aggregate.queue) === stage;
      const onward = (isForwarded ? stage.next.queues : []).flatMap(
        (queue) => aggregate.children.get(queue)?.traffic.flows ?? [],
      );
      if (total(onward, ({ size }) => size) === aggregate.traffic.flows.size) continue;
      if ((flows += aggregate.traffic.flows.size) > MOST_FLOWS) return null;
      const { route, weights, orderedHops } = traceBack(aggregate, stage);
      const staysBehind = orderedHops === hopCount;
      for (const cohort of cohortsOf(network, aggregate)) {
        if (onward.some((others) => others.has(cohort.flow))) continue;
        const { likeness } = cohort;
        const ownSources = likeness.cohort === ownCohort ? flow.sources : 0;
        if (ownSources > 0) {
          legs.push({
            likeness,
            flow,
            sources: ownSources,
            stages: route,
            weights,
            isOwn: true,
            staysBehind: !stage.next && path.includes(aggregate),
          });
        }
        const sources = cohort.sources - ownSources;
        if (sources > 0)
          legs.push({ likeness, flow: cohort.flow, sources, stages: route, weights, isOwn: false, staysBehind });
        if (legs.length > MOST_LEGS) return null;
      }
    }
  }
  return legs;
}

/** The stages that an aggregate came through, and how many of them keep it in one line with the flow in question. */
function traceBack(last: Aggregate, lastStage: Stage): { route: Stage[]; weights: number[]; orderedHops: number } {
  const route: Stage[] = [];
  const weights: number[] = [];
  let orderedHops = 0;
  let stage: Stage | undefined = lastStage;
  for (let aggregate: Aggregate | null = last; aggregate && stage; aggregate = aggregate.parent) {
    route.push(stage);
    weights.push(weightIn(stage, aggregate.queue));
    if (stage.ownQueue === aggregate.queue && aggregate.queue.port.scheduler.keepsOrder) orderedHops++;
    stage = aggregate.parent ? stage.feeders.get(aggregate.parent.queue) : undefined;
  }
  return { route, weights, orderedHops };
}
