import type { Flow } from "../../network/flow.js";
import type { Db } from "../database.js";
import { knownMigrationNames } from "../migrations/read-migrations.js";
import type { SlaTarget } from "../records.js";
import { toColumns } from "../rows/columns.js";
import { entryRows } from "../rows/entry-rows.js";
import { flowRow } from "../rows/flow-row.js";
import { linkRows } from "../rows/link-row.js";
import { headAfter } from "./entry-text.js";
import type { Effect, LedgerEntry } from "./entry.js";
import { isAboutNow } from "./time.js";

export interface Batch {
  readonly topologyId: number;
  /** At least one. Only the last may change anything but flows. */
  readonly entries: readonly LedgerEntry[];
  /** The targets that the entries' SLAs came from. */
  readonly slaTargets: readonly SlaTarget[];
  /** Set where the database's clock was not just read. Nothing is then written if the entries' time is far from it. */
  readonly checkTime?: boolean;
}

/** Writes entries and their effects in one statement. False if the ledger or a target has moved on since they were judged. */
export async function appendToLedger(
  db: Db,
  { topologyId, entries, slaTargets, checkTime = false }: Batch,
): Promise<boolean> {
  const last = entries[entries.length - 1];
  const rows = entries.map((entry) => entryRows(topologyId, entry));
  const batch = {
    knownMigrations: knownMigrationNames(),
    previousHash: entries[0].previousHash,
    slaTargets: slaTargets.map(({ name, revision }) => ({ name, revision })),
    head: toColumns({
      id: topologyId,
      ...headAfter(last),
      ...last.effect?.policy,
      retiredAt: last.effect?.retire && last.recordedAt,
    }),
    entries: rows.map((row) => toColumns({ ...row, decisions: undefined, mentions: undefined })),
    decisions: rows.flatMap((row) => row.decisions).map(toColumns),
    mentions: rows.flatMap((row) => row.mentions).map(toColumns),
    ...flowChanges(topologyId, entries),
    network: last.effect ? networkChanges(topologyId, last.effect) : undefined,
  };
  // With `synchronous_commit` off, a crash of Postgres would lose decisions that have been answered.
  const [{ appended }] = await db.$queryRaw<
    { appended: boolean }[]
  >`SELECT CASE WHEN NOT ${checkTime} OR ${isAboutNow(last.recordedAt)}
      THEN append_to_ledger(${JSON.stringify(batch)}::jsonb) ELSE false END AS appended,
    CASE current_setting('synchronous_commit') WHEN 'off' THEN set_config('synchronous_commit', 'on', true) END AS durable`;
  return appended;
}

function flowChanges(topologyId: number, entries: readonly LedgerEntry[]): object {
  const removed = new Map<string, { name: string; revision: number }>();
  const set = new Map<string, Flow>();
  for (const { effect, revision } of entries) {
    for (const name of effect?.removeFlows ?? []) {
      if (!removed.has(name)) removed.set(name, { name, revision });
      set.delete(name);
    }
    for (const flow of effect?.setFlows ?? []) set.set(flow.name, flow);
  }
  return {
    removeFlows: [...removed.values()],
    setFlows: [...set.values()].map((flow) => toColumns(flowRow(topologyId, flow))),
  };
}

function networkChanges(topologyId: number, effect: Effect): object | undefined {
  const links = (effect.setLinks ?? []).map((link) => linkRows(topologyId, link));
  const change = {
    setNodes: (effect.setNodes ?? []).map((node) => toColumns({ topologyId, ...node })),
    setLinks: links.map(({ row }) => toColumns(row)),
    setClasses: links.flatMap(({ classRows }) => classRows).map(toColumns),
    removeLinks: effect.removeLinks ?? [],
    removeNodes: effect.removeNodes ?? [],
  };
  return Object.values(change).some((list) => list.length > 0) ? change : undefined;
}
