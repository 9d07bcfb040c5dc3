import { admit } from "../../admission/admit.js";
import { canCarry } from "../../admission/carrying.js";
import type { LinkLoad } from "../../admission/change.js";
import type { Reason, Verdict } from "../../admission/decision.js";
import { headroom, type Headroom } from "../../admission/headroom.js";
import { type LinkImpact, whatIfDown, type WhatIfQuestion } from "../../admission/link-failures.js";
import { createNetworkState } from "../../admission/network-state.js";
import type { ClassStatus, LinkStatus, Margin, MarginFilter, MarginPage } from "../../admission/status.js";
import type { Analysis, ViolationCurve } from "../../calculus/analysis.js";
import { analyzeNetwork } from "../../calculus/analyze.js";
import type { Policy } from "../../calculus/policy.js";
import { checkNetwork } from "../../network/checks/check-network.js";
import { type FlowRequest, pathsOf } from "../../network/flow.js";
import { invalid, quote } from "../../network/input-error.js";
import type { NetworkInput } from "../../network/inputs.js";
import type { Network } from "../../network/network.js";
import { protectedLoad } from "../../network/protected-load.js";
import { SCHEDULER_RULES } from "../../network/schedulers.js";
import { simulate } from "../../simulation/simulate.js";
import type { Simulation, SimulationOptions } from "../../simulation/simulation.js";
import type { JudgedFlow, Outcome } from "../../store/ledger/entry.js";
import type { SlaTarget } from "../../store/records.js";
import { slaOfTargetIn } from "../checks.js";
import { findFlow, judge, perform } from "./judge.js";
import type { Action } from "./protocol.js";
import type { MarginSlice, TopologyCopy } from "./topology-copy.js";

export interface TopologySummary {
  readonly nodeCount: number;
  readonly linkCount: number;
  readonly downLinkCount: number;
  readonly flowCount: number;
  readonly slaFlowCount: number;
  readonly violatedFlowCount: number;
  /** By share of the SLA. */
  readonly tightestMargin: Margin | null;
  readonly busiestLink: LinkLoad | null;
}

export interface ClassOnLink extends ClassStatus {
  readonly link: string;
}

export interface Finding {
  readonly verdict: Verdict;
  readonly reason: Reason;
  readonly delaySeconds: number | null;
  readonly engineVersion: string;
}

export interface SimulationResult {
  readonly simulation: Simulation;
  /** The bounds to set beside it. Null for a flow without an SLA. */
  readonly analysis: Analysis | null;
}

export interface PastRequest {
  readonly kind: "FLOW_ADMIT" | "FLOW_UPDATE" | "FLOW_GROUP_ADMIT";
  /** All the decisions of its entry, and the place of the one in question. */
  readonly decisions: readonly JudgedFlow[];
  readonly position: number;
}

/** A network as its user wrote it. Even checking it, which finds routes, is too much for the request thread. */
export interface GivenNetwork {
  readonly network: NetworkInput;
  readonly slaTargets: readonly SlaTarget[];
  readonly policy: Policy;
}

/** Only the links' loads are read, which do not depend on it. */
const ANY_PROBABILITY = 1e-6;

/** What a thread can do with its copy of a topology. */
export const STATE_TASKS = {
  judge,
  decideAgain,
  summarize,

  dryRun(copy: TopologyCopy, action: Action): Outcome {
    return perform(copy, action, true);
  },

  analyses({ state }: TopologyCopy, input: { flowNames: readonly string[]; exact: boolean }): (Analysis | null)[] {
    return input.flowNames.map((name) => state.analysis(name, input.exact));
  },

  curves({ state }: TopologyCopy, flowName: string): ViolationCurve[] {
    return state.curves(flowName);
  },

  margins({ state }: TopologyCopy, input: { filter: MarginFilter; first: number; offset: number }): MarginPage {
    return state.margins(input.filter, input.first, input.offset);
  },

  marginSlice({ watch }: TopologyCopy): MarginSlice {
    return watch.takeSlice();
  },

  linkStatuses({ state }: TopologyCopy, input: { links: readonly string[]; probability: number }): LinkStatus[] {
    return state.linkStatuses(input.probability, input.links);
  },

  /** The classes that carry flows at ports that have a queue for each. Best effort comes last, however full it is. */
  busiestClasses({ state }: TopologyCopy, input: { most: number; probability: number }): ClassOnLink[] {
    const links = [...state.links.values()].filter(({ scheduler }) => SCHEDULER_RULES[scheduler].hasClasses);
    return state
      .linkStatuses(
        input.probability,
        links.map(({ name }) => name),
      )
      .flatMap(({ link, classes }) => classes.filter(({ flowCount }) => flowCount > 0).map((one) => ({ ...one, link })))
      .sort((a, b) => Number(a.bestEffort) - Number(b.bestEffort) || b.load - a.load)
      .slice(0, input.most);
  },

  headroom({ state }: TopologyCopy, request: FlowRequest): Headroom {
    return headroom(state, request);
  },

  whatIf({ state }: TopologyCopy, question: WhatIfQuestion): LinkImpact[] {
    return whatIfDown(state, question);
  },

  simulate({ state }: TopologyCopy, input: { flowName: string; options?: SimulationOptions }): SimulationResult {
    const { name } = findFlow(state, input.flowName);
    const network = { links: [...state.links.values()], flows: [...state.flows.values()] };
    return { simulation: simulate(network, name, input.options), analysis: state.analysis(name, true) };
  },
};

export type StateTask = keyof typeof STATE_TASKS;
export type StateInput<Task extends StateTask> = Parameters<(typeof STATE_TASKS)[Task]>[1];
export type StateOutput<Task extends StateTask> = ReturnType<(typeof STATE_TASKS)[Task]>;

/** What a thread can do with a network that is not stored. */
export const INPUT_TASKS = {
  analyze(given: GivenNetwork & { flowNames?: string[] }): Analysis[] {
    return analyzeNetwork(checked(given), given.flowNames, given.policy);
  },

  curves(given: GivenNetwork & { flowName: string }): ViolationCurve[] {
    const network = checked(given);
    if (!network.flows.some(({ name }) => name === given.flowName))
      throw invalid(["flow"], `names ${quote(given.flowName)}, but the network has no such flow`, "NOT_FOUND");
    return createNetworkState(network, given.policy).curves(given.flowName);
  },

  simulate(given: GivenNetwork & { flowName: string; options?: SimulationOptions }): SimulationResult {
    const network = checked(given);
    const simulation = simulate(network, given.flowName, given.options);
    return { simulation, analysis: createNetworkState(network, given.policy).analysis(given.flowName, true) };
  },
};

export type InputTask = keyof typeof INPUT_TASKS;

function checked({ network, slaTargets }: GivenNetwork): Network {
  return checkNetwork(network, ["network"], { slaOfTarget: slaOfTargetIn(slaTargets, ["network", "flows"]), canCarry });
}

function summarize({ state, committed }: TopologyCopy): TopologySummary {
  const tightest = state.margins({ orderBy: "SHARE" }, 1);
  let busiestLink: LinkLoad | null = null;
  for (const status of state.linkStatuses(ANY_PROBABILITY)) {
    const load = protectedLoad(status);
    if (load > (busiestLink?.load ?? 0)) busiestLink = { link: status.link, load };
  }
  return {
    nodeCount: committed.nodes.size,
    linkCount: state.links.size,
    downLinkCount: [...state.links.values()].filter(({ down }) => down).length,
    flowCount: state.flows.size,
    slaFlowCount: tightest.totalCount,
    violatedFlowCount: state.margins({ violatedOnly: true }, 1).totalCount,
    tightestMargin: tightest.margins.at(0) ?? null,
    busiestLink,
  };
}

/** Judges a request again, and bounds its flow by every method on the path that was recorded. It spoils the copy. */
function decideAgain(copy: TopologyCopy, { kind, decisions, position }: PastRequest): Finding {
  const flows = decisions.map(({ request }) => request);
  const action: Action = kind === "FLOW_GROUP_ADMIT" ? { kind, flows } : { kind, flow: flows[0], counterOffer: false };
  const { verdict, reason, engineVersion } = perform(copy, action, true).decisions[position];

  const { flowName, analysis } = decisions[position];
  if (!analysis) return { verdict, reason, engineVersion, delaySeconds: null };
  // A group that was admitted is bounded whole. In one that was not, a flow had only those before it beside it.
  const admitted = decisions[position].verdict === "ADMITTED";
  if (!admitted) for (const flow of flows.slice(0, position)) admit(copy.state, flow);
  const placed = admitted ? decisions : [decisions[position]];
  const setFlows = placed.map(({ request, path }) => ({
    ...request,
    path: request.otherPaths ? pathsOf(request)[0] : path,
  }));
  copy.state.apply({ setFlows });
  return { verdict, reason, engineVersion, delaySeconds: copy.state.analysis(flowName, true)?.delaySeconds ?? null };
}
