import { headroom, type Headroom } from "../../admission/headroom.js";
import { type LinkImpact, whatIfDown, type WhatIfQuestion } from "../../admission/link-failures.js";
import type { LinkStatus, MarginFilter, MarginPage } from "../../admission/status.js";
import type { Analysis, ViolationCurve } from "../../calculus/analysis.js";
import type { FlowRequest } from "../../network/flow.js";
import { simulate } from "../../simulation/simulate.js";
import type { SimulationOptions } from "../../simulation/simulation.js";
import type { Outcome } from "../../store/ledger/entry.js";
import type { SimulationResult } from "../facade/control.js";
import type { Action } from "./command.js";
import type { Copy } from "./copy.js";
import { decideAgain } from "./decide-again.js";
import { findFlow } from "./flow-actions.js";
import { judge, perform } from "./judge.js";
import type { MarginSlice } from "./margin-watch.js";
import { summarize } from "./summarize.js";

/** What a thread can do with its copy of a topology. */
export const STATE_TASKS = {
  judge,
  decideAgain,
  summarize,

  tryOut(copy: Copy, action: Action): Outcome {
    return perform(copy, action, true);
  },

  analyses({ state }: Copy, input: { flowNames: readonly string[]; exact: boolean }): (Analysis | null)[] {
    return input.flowNames.map((name) => (state.flows.has(name) ? state.analysis(name, input.exact) : null));
  },

  curves({ state }: Copy, flowName: string): ViolationCurve[] {
    return state.flows.has(flowName) ? state.curves(flowName) : [];
  },

  margins({ state }: Copy, input: { filter: MarginFilter; first: number; offset: number }): MarginPage {
    return state.margins(input.filter, input.first, input.offset);
  },

  marginSlice({ watch }: Copy): MarginSlice {
    return watch.takeSlice();
  },

  linkStatuses({ state }: Copy, input: { links: readonly string[]; violationProbability: number }): LinkStatus[] {
    return state.linkStatuses(
      input.violationProbability,
      input.links.filter((name) => state.links.has(name)),
    );
  },

  headroom({ state }: Copy, request: FlowRequest): Headroom {
    return headroom(state, request);
  },

  whatIf({ state }: Copy, question: WhatIfQuestion): LinkImpact[] {
    return whatIfDown(state, question);
  },

  simulate({ state }: Copy, input: { flowName: string; options?: SimulationOptions }): SimulationResult {
    const { name } = findFlow(state, input.flowName);
    const network = { links: [...state.links.values()], flows: [...state.flows.values()] };
    return { simulation: simulate(network, name, input.options), analysis: state.analysis(name, true) };
  },
};

export type StateTask = keyof typeof STATE_TASKS;
export type StateInput<Task extends StateTask> = Parameters<(typeof STATE_TASKS)[Task]>[1];
export type StateOutput<Task extends StateTask> = ReturnType<(typeof STATE_TASKS)[Task]>;
