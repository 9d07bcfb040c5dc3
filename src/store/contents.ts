import { setImmediate } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { DEFAULT_POLICY, type Policy } from "../calculus/policy.js";
import type { Flow } from "../network/flow.js";
import { quote } from "../network/input-error.js";
import type { Link } from "../network/link.js";
import type { Effect } from "./ledger/entry.js";
import type { Node } from "./records.js";

const PARTS_BETWEEN_PAUSES = 1000;

/** All that a topology holds at one revision. It survives structured cloning. */
export interface Contents {
  readonly nodes: Map<string, Node>;
  readonly links: Map<string, Link>;
  readonly flows: Map<string, Flow>;
  policy: Policy;
  retired: boolean;
}

export function emptyContents(): Contents {
  return { nodes: new Map(), links: new Map(), flows: new Map(), policy: DEFAULT_POLICY, retired: false };
}

export function applyEffect(contents: Contents, effect: Effect): void {
  change(contents.nodes, effect.removeNodes, effect.setNodes);
  change(contents.links, effect.removeLinks, effect.setLinks);
  change(contents.flows, effect.removeFlows, effect.setFlows);
  contents.policy = effect.policy ?? contents.policy;
  contents.retired ||= effect.retire === true;
}

/** Names a part in which two contents differ. It pauses now and then, so that requests are served meanwhile. */
export async function firstDifference(one: Contents, other: Contents): Promise<string | null> {
  let compared = 0;
  for (const noun of ["node", "link", "flow"] as const) {
    const [ours, theirs] = [one[`${noun}s`], other[`${noun}s`]];
    for (const name of new Set([...ours.keys(), ...theirs.keys()])) {
      if (!isDeepStrictEqual(ours.get(name), theirs.get(name))) return `${noun} ${quote(name)}`;
      if (++compared % PARTS_BETWEEN_PAUSES === 0) await setImmediate();
    }
  }
  if (!isDeepStrictEqual(one.policy, other.policy)) return "policy";
  return one.retired === other.retired ? null : "time of retirement";
}

function change<Item extends { readonly name: string }>(
  items: Map<string, Item>,
  remove: readonly string[] = [],
  set: readonly Item[] = [],
): void {
  for (const name of remove) items.delete(name);
  for (const item of set) items.set(item.name, item);
}
