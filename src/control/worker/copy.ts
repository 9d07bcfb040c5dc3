import type { Change } from "../../admission/change.js";
import { createNetworkState, type NetworkState } from "../../admission/network-state.js";
import { applyEffect, type Contents } from "../../store/contents.js";
import type { Effect } from "../../store/ledger/entry.js";
import { MarginWatch } from "./margin-watch.js";

/** A thread's copy of one topology. `state` runs ahead of `committed` by the effects that are staged. */
export class Copy {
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
    else if (this.staged.length > 0) this.state.apply(this.undoing());
    this.staged = [];
  }

  /** Takes an effect that another server has judged and committed. */
  follow(effect: Effect): void {
    this.state.apply(effect);
    applyEffect(this.committed, effect);
  }

  private undoing(): Change {
    const { staged, committed, state } = this;
    const flows = restoring(
      staged.flatMap((each) => touched(each.removeFlows, each.setFlows)),
      committed.flows,
      state.flows,
    );
    const links = restoring(
      staged.flatMap((each) => touched(each.removeLinks, each.setLinks)),
      committed.links,
      state.links,
    );
    return {
      removeFlows: flows.remove,
      setFlows: flows.set,
      removeLinks: links.remove,
      setLinks: links.set,
      policy: staged.some((effect) => effect.policy) ? committed.policy : undefined,
    };
  }
}

export function touched(removed: readonly string[] = [], set: readonly { readonly name: string }[] = []): string[] {
  return [...removed, ...set.map(({ name }) => name)];
}

function restoring<Item>(
  names: readonly string[],
  before: ReadonlyMap<string, Item>,
  now: ReadonlyMap<string, Item>,
): { remove: string[]; set: Item[] } {
  const distinct = [...new Set(names)];
  return {
    remove: distinct.filter((name) => now.has(name) && !before.has(name)),
    set: distinct.flatMap((name) => before.get(name) ?? []),
  };
}
