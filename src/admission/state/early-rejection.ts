import type { Analysis } from "../../calculus/analysis.js";
import { analyzeByBudgets } from "../../calculus/analyze-by-budgets.js";
import { analyzeFlow, slaOf } from "../../calculus/analyze.js";
import { exactBudgets } from "../../calculus/budget-source.js";
import { BudgetLadder } from "../../calculus/methods/envelope/budgets.js";
import { floorSeconds } from "../../calculus/methods/envelope/floor.js";
import { receiversOf } from "../../calculus/receiver.js";
import { sourceOf } from "../../calculus/traffic/source-of.js";
import { type Flow, linkNamesOf } from "../../network/flow.js";
import { formatDuration } from "../../network/quantities/format.js";
import type { Judgement } from "../change.js";
import { type CachedBudgets, SLACKS } from "./cached-budgets.js";
import { conclude } from "./judge-change.js";
import type { FlowSwap, LiveNetwork } from "./live-network.js";
import { allowedDelaySeconds } from "./receivers.js";
import { withEveryMethod } from "./violations.js";

const MAX_VICTIMS = 5;
/** A flow below both of these, on every link, is unlikely to break anything by itself, and is not tried here. */
const HEAVY_LOAD = 0.02;
const HEAVY_BURST_SECONDS = 1e-3;

/**
 * Rejects a heavy flow in a large network without solving it: if ENVELOPE misses an SLA even with no jitter, and the
 * other methods miss it too, then so does a full analysis. Null where that cannot be shown.
 */
export function rejectEarly(
  network: LiveNetwork,
  budgets: CachedBudgets,
  swap: FlowSwap,
  reasoned: boolean,
): Judgement<Analysis> | null {
  if (network.isSmall || !network.policy.methods.includes("ENVELOPE")) return null;
  if (swap.added.length !== 1 || !isHeavy(network, swap.added[0])) return null;
  // Read before the swap, or the budgets could be solved with the new flow in them.
  const { covered } = budgets;
  network.swap(swap);
  try {
    return network.isStranded(swap.added[0]) ? null : rejectByFloors(network, covered, swap.added[0], reasoned);
  } finally {
    network.swapBack(swap);
  }
}

function rejectByFloors(
  network: LiveNetwork,
  covered: CachedBudgets["covered"],
  added: Flow,
  reasoned: boolean,
): Judgement<Analysis> | null {
  const floors = floorsOverSla(network, added, (flow) => flow === added || covered.has(flow));
  const failureOf = (flow: Flow): Analysis[] => {
    const floor = floors.get(flow);
    const analysis = floor === undefined ? null : withEnvelopeAtLeast(network, flow, floor);
    // The floor says nothing of the mean, which ENVELOPE may be alone in meeting.
    return analysis && (analysis.delaySeconds ?? Infinity) > allowedOf(network, flow) ? [analysis] : [];
  };
  const others = [...floors.keys()].filter((flow) => flow !== added);
  const conflicts = others.slice(0, reasoned ? MAX_VICTIMS : 1).flatMap(failureOf);
  const requested = failureOf(added);
  if (conflicts.length + requested.length === 0) return null;
  if (reasoned && added.sla && requested.length === 0) {
    // The reason for the rejection depends on whether the flow meets its own SLA, so that must be certain too.
    const ladder = new BudgetLadder(network.view.queues, SLACKS[0]);
    const source = { ...exactBudgets(network.view), ladder: () => ladder };
    const own = analyzeByBudgets(network.view, added, added.sla, network.policy, source);
    if (!own.meetsSla) return null;
    requested.push(withEveryMethod(network, own));
  }
  return conclude(network, [added], { fits: false, requested, conflicts, conflictsTruncated: true });
}

/**
 * The flows that ENVELOPE must put over their SLA on the new flow's links alone, the worst first, each with a figure that
 * it cannot get below. It stops at the first link that shows any. Flows with several paths are left out, since each of
 * their receivers may be served by another method.
 */
function floorsOverSla(network: LiveNetwork, added: Flow, counts: (flow: Flow) => boolean): Map<Flow, number> {
  const floors = new Map<Flow, number>();
  const severityOf = ([flow, floor]: [Flow, number]): number =>
    Math.min(floor / allowedOf(network, flow), Number.MAX_VALUE);
  for (const port of network.portsOf(added)) {
    for (const queue of port.queues) {
      const byProbability = new Map<number, number>();
      for (const flow of [...queue.aggregates]
        .flatMap(({ traffic }) => [...traffic.flows])
        .filter((one) => one.sla?.violationProbability && !one.otherPaths && counts(one))) {
        const probability = 10 ** Math.ceil(Math.log10(slaOf(flow).violationProbability));
        const floor = byProbability.get(probability) ?? floorSeconds(queue, probability);
        byProbability.set(probability, floor);
        floors.set(flow, (floors.get(flow) ?? receiversOf(network.view, flow)[0].propagationSeconds) + floor);
      }
    }
    const over = [...floors].filter((entry) => severityOf(entry) > 1);
    if (over.length > 0) return new Map(over.sort((a, b) => severityOf(b) - severityOf(a)));
  }
  return new Map();
}

/** For a flow with one path. */
function allowedOf({ view }: LiveNetwork, flow: Flow): number {
  const sla = slaOf(flow);
  return sla.maxJitterSeconds ? allowedDelaySeconds(sla, receiversOf(view, flow)[0]) : sla.maxDelaySeconds;
}

function withEnvelopeAtLeast({ view, policy }: LiveNetwork, flow: Flow, floor: number): Analysis {
  const others = analyzeFlow(
    view,
    flow,
    { ...policy, methods: policy.methods.filter((name) => name !== "ENVELOPE") },
    "lean",
  );
  const note =
    floor < Infinity
      ? `Not worked out: it cannot be below ${formatDuration(floor)}.`
      : "A queue on the path has no bound.";
  return {
    ...others,
    bounds: others.bounds.map((bound) => (bound.method === "ENVELOPE" ? { ...bound, note } : bound)),
    ...((others.delaySeconds ?? Infinity) > floor && { exact: false, delayAtLeastSeconds: floor }),
  };
}

function isHeavy(network: LiveNetwork, flow: Flow): boolean {
  const { meanRateBps, buckets } = sourceOf(flow);
  const burstBits = buckets.at(0)?.burstBits ?? flow.packetBits;
  const rateBps =
    Math.min(...linkNamesOf(flow).map((name) => network.links.get(name)?.rateBps ?? Infinity)) / flow.sources;
  return meanRateBps > HEAVY_LOAD * rateBps || burstBits > HEAVY_BURST_SECONDS * rateBps;
}
