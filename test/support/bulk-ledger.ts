import type { Database } from "../../src/store/database.js";
import { appendToLedger } from "../../src/store/ledger/append.js";
import { headAfter, parseEntry, sealEntry } from "../../src/store/ledger/entry-text.js";
import type { LedgerEntry } from "../../src/store/ledger/entry.js";
import type { Head, Topology } from "../../src/store/records.js";

/** An entry like one that a server wrote, for a flow of another name. */
export function renamed(entry: LedgerEntry, name: string): LedgerEntry {
  const text = entry.text.replaceAll(new RegExp(`\\b${entry.flowNames[0]}\\b`, "g"), name);
  return parseEntry({ text, hash: "" });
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
