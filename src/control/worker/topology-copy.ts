import { undo } from "../../admission/draft.js";
import { createNetworkState, type NetworkState } from "../../admission/network-state.js";
import { applyEffect, type Contents } from "../../store/contents.js";
import type { Effect } from "../../store/ledger/entry.js";
import type { NewSample } from "../../store/margin-samples.js";

/** A thread's copy of one topology. `state` runs ahead of `committed` by the effects that are staged. */
export class TopologyCopy {
  readonly state: NetworkState;
  readonly watch: MarginWatch;
  private staged: Effect[] = [];

  constructor(
    readonly id: string,
    readonly committed: Contents,
  ) {
    const network = { links: [...committed.links.values()], flows: [...committed.flows.values()] };
    this.state = createNetworkState(network, committed.policy);
    this.watch = new MarginWatch(this.state);
  }

  /** Notes an effect that `state` already has, and that may yet fail to be committed. */
  stage(effect: Effect): void {
    this.staged.push(effect);
  }

  settle(keepStaged: boolean): void {
    if (keepStaged) for (const effect of this.staged) applyEffect(this.committed, effect);
    else if (this.staged.length > 0) undo(this.state, this.staged, this.committed);
    this.staged = [];
  }

  /** Takes an effect that another server has judged and committed. */
  follow(effect: Effect): void {
    this.state.apply(effect);
    applyEffect(this.committed, effect);
  }
}

const SLICE_MS = 10;
const SAMPLES_IN_A_SLICE = 500;

export interface MarginSlice {
  readonly samples: readonly NewSample[];
  /** True if flows are still waiting to be read. */
  readonly more: boolean;
}

/** Reads the margins that may have moved, a slice at a time, so that admissions never wait long behind it. */
class MarginWatch {
  private readonly urgent = new Set<string>();
  private readonly waiting = new Set<string>();

  constructor(private readonly state: NetworkState) {}

  /** Puts flows that a request concerned ahead of those that only felt it. */
  hasten(flowNames: readonly string[]): void {
    for (const name of flowNames) if (this.state.flows.has(name)) this.urgent.add(name);
  }

  takeSlice(): MarginSlice {
    const end = performance.now() + SLICE_MS;
    for (const name of this.state.takeMovedFlows() ?? this.state.flows.keys()) this.waiting.add(name);
    const samples: NewSample[] = [];
    for (const queue of [this.urgent, this.waiting]) {
      for (const flowName of queue) {
        if (samples.length > 0 && (samples.length >= SAMPLES_IN_A_SLICE || performance.now() > end))
          return { samples, more: true };
        this.urgent.delete(flowName);
        this.waiting.delete(flowName);
        const [margin, sla] = [this.state.margin(flowName), this.state.flows.get(flowName)?.sla];
        if (!margin || !sla) continue;
        const { meetsSla, delaySeconds, exact } = margin;
        samples.push({ flowName, meetsSla, delaySeconds, exact, maxDelaySeconds: sla.maxDelaySeconds });
      }
    }
    return { samples, more: false };
  }
}
