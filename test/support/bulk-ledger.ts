import type { Database } from "../../src/store/database.js";
import { appendToLedger } from "../../src/store/ledger/append.js";
import { headAfter, sealEntry } from "../../src/store/ledger/entry-text.js";
import type { LedgerEntry } from "../../src/store/ledger/entry.js";
import type { Head, Topology } from "../../src/store/records.js";

type Rename = (name: string) => any;
const renamers = new WeakMap<LedgerEntry, Rename>();

/** An entry like one that a server wrote, for a flow of another name. It has yet to be sealed. */
export function renamed(entry: LedgerEntry, name: string): LedgerEntry {
  if (!renamers.has(entry))
    renamers.set(entry, renamerOf({ ...entry, text: "" }, new RegExp(`\\b${entry.flowNames[0]}\\b`))!);
  return renamers.get(entry)!(name);
}

/** Copies only the parts that hold the old name, which is much quicker than parsing the text anew. Null if none does. */
function renamerOf(value: any, old: RegExp): Rename | null {
  if (typeof value === "string") {
    const around = value.split(old);
    return around.length > 1 ? (name) => around.join(name) : null;
  }
  const parts = Object.entries(value ?? {})
    .map(([key, part]) => ({ key, rename: renamerOf(part, old) }))
    .filter(({ rename }) => rename);
  if (parts.length === 0) return null;
  return (name) => {
    const copy = Array.isArray(value) ? [...value] : { ...value };
    for (const { key, rename } of parts) copy[key] = rename!(name);
    return copy;
  };
}

/** Chains entries like these after a head, without judging them. */
export function chainAfter(topology: string, start: Head, models: readonly LedgerEntry[]): LedgerEntry[] {
  let head = start;
  return models.map((model) => {
    const { explanation, effect, decisions, consequences, flowNames, linkNames } = model;
    const entry = sealEntry(topology, head, model, {
      explanation,
      effect,
      decisions,
      consequences,
      flowNames,
      linkNames,
    });
    head = headAfter(entry);
    return entry;
  });
}

export async function appendLike({ db }: Database, topology: Topology, models: readonly LedgerEntry[]): Promise<void> {
  const entries = chainAfter(topology.name, topology, models);
  if (!(await appendToLedger(db, { topologyId: topology.id, entries, slaTargets: [] })))
    throw new Error("The head moved.");
}
