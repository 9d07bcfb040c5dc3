import type { Policy } from "../calculus/policy.js";
import type { Flow } from "../network/flow.js";
import type { Link } from "../network/link.js";
import type { Change } from "./change.js";
import type { NetworkState } from "./network-state.js";

type ByName<T> = ReadonlyMap<string, T | undefined>;

interface Snapshot {
  readonly flows: ByName<Flow>;
  readonly links: ByName<Link>;
  readonly policy: Policy;
}

/** Steps taken on a state that can be taken back together, or told as one change. */
export class Draft {
  private readonly steps: Change[] = [];
  /** What each name stood for before the first step that touched it. */
  private readonly before: {
    flows: Map<string, Flow | undefined>;
    links: Map<string, Link | undefined>;
    policy: Policy;
  };
  private isKept = false;

  private constructor(readonly state: NetworkState) {
    this.before = { flows: new Map(), links: new Map(), policy: state.policy };
  }

  /** Undoes whatever `work` did, also if it throws, unless it called `keep`. */
  static run<T>(state: NetworkState, work: (draft: Draft) => T): T {
    const draft = new Draft(state);
    try {
      return work(draft);
    } finally {
      if (!draft.isKept) undo(state, draft.steps, draft.before);
    }
  }

  keep(): void {
    this.isKept = true;
  }

  apply(change: Change): void {
    this.expect(change);
    this.state.apply(change);
  }

  /** Announces a change that is about to be made on the state directly. */
  expect(change: Change): void {
    const { flows, links } = this.before;
    for (const name of flowNamesIn(change)) if (!flows.has(name)) flows.set(name, this.state.flows.get(name));
    for (const name of linkNamesIn(change)) if (!links.has(name)) links.set(name, this.state.links.get(name));
    this.steps.push(change);
  }

  /** Everything so far, as the one change that leads here. */
  get change(): Change {
    return changeBetween(this.before, this.state, this.steps);
  }
}

/** Takes back the steps that led from `before` to the state. */
export function undo(state: NetworkState, steps: readonly Change[], before: Snapshot): void {
  const change = changeBetween(state, before, steps);
  if (Object.keys(change).length > 0) state.apply(change);
}

export function flowNamesIn({ removeFlows = [], setFlows = [] }: Change): string[] {
  return [...removeFlows, ...setFlows.map(({ name }) => name)];
}

export function linkNamesIn({ removeLinks = [], setLinks = [] }: Change): string[] {
  return [...removeLinks, ...setLinks.map(({ name }) => name)];
}

/** Only what the steps touched is compared. Parts that would be empty are left out. */
function changeBetween(from: Snapshot, to: Snapshot, steps: readonly Change[]): Change {
  const [removeFlows, setFlows] = difference(from.flows, to.flows, steps.flatMap(flowNamesIn));
  const [removeLinks, setLinks] = difference(from.links, to.links, steps.flatMap(linkNamesIn));
  const parts = Object.entries({ removeFlows, setFlows, removeLinks, setLinks }).filter(([, list]) => list.length > 0);
  return { ...Object.fromEntries(parts), ...(from.policy !== to.policy && { policy: to.policy }) };
}

function difference<T>(from: ByName<T>, to: ByName<T>, names: readonly string[]): [removed: string[], set: T[]] {
  const changed = [...new Set(names)].filter((name) => from.get(name) !== to.get(name));
  return [changed.filter((name) => !to.get(name)), changed.flatMap((name) => to.get(name) ?? [])];
}
