import { isDeepStrictEqual } from "node:util";
import { firstDifference } from "../contents.js";
import type { Database, Db } from "../database.js";
import { loadPresent } from "../load-contents.js";
import type { Topology } from "../records.js";
import { entryRows, type EntryRows } from "../rows/entry-rows.js";
import { parseEntry } from "./entry-text.js";
import { inParts, type Span } from "./read.js";
import { type VerificationOptions, VerificationRun } from "./verification-run.js";
import { type ChainReport, verifyChain } from "./verify-chain.js";
import { problemBesideEntries } from "./verify-rows.js";

/**
 * Checks a topology's stored ledger: its chain, the rows that repeat it for searching, that it ends at the topology's
 * head, and that it adds up to the nodes, links and flows that are in force, and to its snapshots.
 */
export async function verifyStoredLedger(
  database: Database,
  topologyId: number,
  options: VerificationOptions,
): Promise<ChainReport> {
  const { topology, contents } = await loadPresent(database, topologyId);
  const run = await VerificationRun.start(topology, options);
  let timeBefore: Date | undefined;
  const inspect = (rows: EntryRows): string | null => {
    const unnoted = timeBefore && rows.recordedAt < timeBefore && !topology.clockSteps.includes(rows.sequence);
    timeBefore = rows.recordedAt;
    return mismatchIn(rows, topology, run) ?? (unnoted ? "steps back in time, which the topology does not note" : null);
  };
  const report = await verifyChain(run.watch(storedRows(database.db, run.span)), { ...options, inspect });
  if (report.firstBadSequence !== null || report.entryCount === 0) return report;
  if (report.headHash !== topology.headHash) {
    const cut = report.entryCount < topology.sequence;
    const firstBadSequence = report.entryCount + (cut ? 1 : 0);
    const problem = `Entry ${firstBadSequence} ${cut ? "is missing" : "is not the head that the topology records"}.`;
    return { ...report, valid: false, firstBadSequence, problem };
  }
  if (!report.valid) return report;
  const difference = await firstDifference(contents, run.contents);
  const problem = difference
    ? `The stored ${difference} is not what the ledger adds up to.`
    : ((await problemBesideEntries(database.db, topologyId)) ?? (await run.snapshotCheck.finish()));
  return { ...report, valid: problem === null, problem };
}

function storedRows(db: Db, span: Span): AsyncIterable<EntryRows> {
  return inParts(span, async ({ where, orderBy }) => {
    const [entries, decisions, mentions] = await Promise.all([
      db.ledgerEntry.findMany({ where, orderBy }),
      db.decision.findMany({ where, orderBy: [orderBy, { position: "asc" }] }),
      db.ledgerMention.findMany({ where }),
    ]);
    const rows = new Map(
      entries.map((entry) => [
        entry.sequence,
        { ...entry, decisions: decisions.slice(0, 0), mentions: mentions.slice(0, 0) },
      ]),
    );
    for (const decision of decisions) rows.get(decision.sequence)?.decisions.push(decision);
    for (const mention of mentions) rows.get(mention.sequence)?.mentions.push(mention);
    return [...rows.values()];
  });
}

/** Also adds the entry to the run's sums. */
function mismatchIn(stored: EntryRows, topology: Topology, run: VerificationRun): string | null {
  let expected: EntryRows;
  try {
    const entry = parseEntry(stored);
    if (entry.topology !== topology.name) return "belongs to another topology";
    expected = entryRows(topology.id, entry);
    run.add(entry);
  } catch {
    return "is not a ledger entry";
  }
  if (!isDeepStrictEqual(stored.decisions, expected.decisions)) return "has decision rows that differ from its text";
  if (!isDeepStrictEqual(comparable(stored), comparable(expected))) return "has columns that differ from its text";
  return null;
}

function comparable(rows: EntryRows): object {
  return { ...rows, mentions: new Set(rows.mentions.map(({ subject, name }) => `${subject} ${name}`)) };
}
