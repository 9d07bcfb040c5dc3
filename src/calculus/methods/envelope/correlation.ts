import type { Flow } from "../../../network/flow.js";
import { total } from "../../numerics/total.js";
import type { Aggregate } from "../../queues/port.js";
import type { AggregateTraffic } from "../../traffic/aggregate-traffic.js";
import { scaledLine, worstCaseLine } from "../../traffic/lines.js";
import { excessOver } from "../../traffic/log-mgf-bounds.js";
import { sourceOf } from "../../traffic/source-of.js";
import type { Line } from "../../traffic/source.js";

/** A correlated flow's part of its group's Λ at one queue. */
export interface GroupMember {
  readonly group: string;
  /** `tagCost` is what the flow adds if a packet of its group, from a source that is not stochastic, is looking. */
  over(theta: number, fromSeconds: number, toSeconds: number): { line: Line; tagCost: number };
}

export type GroupShares = ReadonlyMap<Flow, GroupMember>;

/**
 * Hölder's inequality with weights by mean rate. Beside stochastic sources, those that have none count at their
 * worst and take no weight.
 */
export function sharesOfGroups(aggregates: readonly Aggregate[]): GroupShares {
  const groups = new Map<string, Map<Flow, AggregateTraffic>>();
  for (const { traffic } of aggregates) {
    for (const flow of traffic.correlated) {
      const members = groups.get(flow.correlationGroup ?? "") ?? new Map<Flow, AggregateTraffic>();
      groups.set(flow.correlationGroup ?? "", members.set(flow, traffic));
    }
  }
  const shares = new Map<Flow, GroupMember>();
  for (const [group, members] of groups) {
    const random = [...members.keys()].filter((flow) => sourceOf(flow).isStochastic);
    const weighted = new Set(random.length > 0 ? random : members.keys());
    const totalBps = total([...weighted], meanRateBps);
    for (const [flow, traffic] of members) {
      shares.set(flow, memberOf(group, flow, traffic, weighted.has(flow) ? meanRateBps(flow) / totalBps : 0));
    }
  }
  return shares;
}

function memberOf(group: string, flow: Flow, traffic: AggregateTraffic, weight: number): GroupMember {
  const { buckets, isStochastic } = sourceOf(traffic.onWire(flow));
  const logMgf = traffic.logMgfOf(flow);
  return {
    group,
    over(theta, from, to): { line: Line; tagCost: number } {
      const worst = worstCaseLine(buckets, theta * flow.sources, from, to);
      if (!(weight > 0) || (!isStochastic && to === Infinity)) return { line: worst, tagCost: 0 };
      const line = scaledLine(logMgf.over((theta * flow.sources) / weight, from, to), weight);
      return { line, tagCost: isStochastic ? 0 : excessOver(line, worst, from, to) };
    },
  };
}

function meanRateBps(flow: Flow): number {
  return flow.sources * sourceOf(flow).meanRateBps;
}
