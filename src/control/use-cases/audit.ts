import { checkName } from "../../network/checks/check-name.js";
import { InputError, invalid } from "../../network/input-error.js";
import { formatDuration } from "../../network/quantities/format.js";
import type { DecisionRecord, LedgerEntry } from "../../store/ledger/entry.js";
import type { DecisionFilter, EntryFilter } from "../../store/ledger/filter.js";
import { decisionsById, entriesBySequence } from "../../store/ledger/read.js";
import { searchDecisions, searchEntries } from "../../store/ledger/search.js";
import type { KeptHashes, VerificationProgress } from "../../store/ledger/verification-run.js";
import { bareHash, type ChainReport } from "../../store/ledger/verify-chain.js";
import type { Page, PageRequest } from "../../store/page.js";
import type { Topology } from "../../store/records.js";
import type { Snapshots, SnapshotUsage } from "../../store/snapshots/snapshots.js";
import { topologiesByName } from "../../store/topologies.js";
import { checkFilter } from "../checks.js";
import type { Runtime } from "../runtime.js";
import type { Finding, PastRequest } from "../worker/tasks.js";

/** Sums taken in another order, and searches that start elsewhere, end this close together. */
const BOUND_TOLERANCE = 1e-6;

const PROMISE_STANDS = " Another engine decided it, so the recorded bound need only be no lower.";
const ENGINES_DIFFER =
  " Another engine decided it, and engines may differ: this is no sign that the record was altered, and the decision" +
  " stands. The margins show whether an admitted flow meets its SLA now.";

export interface DecisionVerification {
  readonly agrees: boolean;
  readonly verdictAgrees: boolean;
  /** A bound that was recorded as not exact, or by another engine, agrees if it is not below the fresh one. */
  readonly boundAgrees: boolean;
  readonly recorded: Finding;
  readonly fresh: Finding;
  readonly explanation: string;
}

export class Ledger {
  constructor(private readonly runtime: Runtime) {}

  bySequences(topology: Topology, sequences: readonly number[]): Promise<(LedgerEntry | null)[]> {
    return entriesBySequence(this.runtime.database.db, topology.id, sequences);
  }

  /** Newest first, unless the filter says otherwise. */
  async search(topology: Topology, filter: EntryFilter, request: PageRequest): Promise<Page<LedgerEntry>> {
    return searchEntries(snapshotsOf(this.runtime), topology, checkFilter(filter), request);
  }

  /** Checks the whole hash chain, and that every row of the topology says what the hashed text says. */
  async verify(topology: Topology, knownHash?: string | null, afterHash?: string | null): Promise<ChainReport> {
    const input = { topologyId: topology.id, ...checkKept({ knownHash, afterHash }) };
    return this.runtime.heavy(({ signal }) => this.runtime.history.run("verify", input, signal));
  }

  /** The same with no deadline, for as long as the caller stays. */
  verifyAtLength(
    topology: Topology,
    kept: KeptHashes,
    onProgress: (progress: VerificationProgress) => void,
  ): Promise<ChainReport> {
    const input = { topologyId: topology.id, ...checkKept(kept) };
    return this.runtime.lengthy((signal) => this.runtime.history.run("verify", input, signal, onProgress));
  }

  snapshotUsage(topology: Topology): Promise<SnapshotUsage> {
    return snapshotsOf(this.runtime).usage(topology.id);
  }

  /** Deletes its snapshots, and returns how many. New ones are built in the background. */
  async rebuildSnapshots(name: string): Promise<number> {
    return this.runtime.snapshots.rebuild(await this.runtime.find(checkName(name, ["topology"])));
  }
}

export class Decisions {
  constructor(private readonly runtime: Runtime) {}

  /** From any topology: the caller checks `topology` against the token's scope. */
  byIds(ids: readonly string[]): Promise<(DecisionRecord | null)[]> {
    return decisionsById(this.runtime.database.db, ids);
  }

  /** Newest first. */
  async search(topology: Topology, filter: DecisionFilter, request: PageRequest): Promise<Page<DecisionRecord>> {
    return searchDecisions(snapshotsOf(this.runtime), topology, checkFilter(filter), request);
  }

  /** Rebuilds the state that it was judged against from the ledger, and decides again. */
  async verify(decision: DecisionRecord): Promise<DecisionVerification> {
    const { database, past, longReadPool } = this.runtime;
    const { db } = database;
    const [topology] = await topologiesByName(db, [decision.topology]);
    const [entry] =
      topology && decision.sequence !== null ? await entriesBySequence(db, topology.id, [decision.sequence]) : [];
    if (!topology || !entry)
      throw new InputError("Only a decision that is in a ledger can be verified.", ["id"], "NOT_FOUND");
    const fresh = await this.runtime.heavy(async (read) => {
      const revision = entry.revision - (entry.effect ? 1 : 0);
      const moment = { id: topology.id, sequence: entry.sequence - 1, revision, headHash: entry.previousHash };
      const before = await past.contents(moment, read);
      const position = entry.decisions.findIndex(({ id }) => id === decision.id);
      const request = { kind: entry.kind as PastRequest["kind"], decisions: entry.decisions, position };
      return longReadPool.runOnce(before, "decideAgain", request, read.signal);
    });
    return compare(decision, fresh);
  }
}

function snapshotsOf({ snapshots, database }: Runtime): Snapshots {
  return snapshots.on(database.db);
}

/** A mistyped hash would otherwise be sought through the whole ledger, and then look like a rewritten one. */
function checkKept({ knownHash, afterHash }: KeptHashes): KeptHashes {
  if (afterHash == null) return { knownHash };
  if (knownHash != null)
    throw invalid(["knownHash"], "cannot be given with `afterHash`, which is itself checked like one");
  if (!/^[0-9a-f]{64}$/.test(bareHash(afterHash) ?? ""))
    throw invalid(["afterHash"], "must be a hash of 64 hexadecimal digits");
  return { afterHash };
}

function compare({ verdict, reason, analysis, engineVersion }: DecisionRecord, fresh: Finding): DecisionVerification {
  const recorded = { verdict, reason, delaySeconds: analysis?.delaySeconds ?? null, engineVersion };
  const [then, now] = [recorded.delaySeconds ?? Infinity, fresh.delaySeconds ?? Infinity];
  const isOtherEngine = engineVersion !== fresh.engineVersion;
  const boundAgrees =
    then >= now * (1 - BOUND_TOLERANCE) &&
    (isOtherEngine || analysis?.exact === false || then <= now * (1 + BOUND_TOLERANCE));
  const verdictAgrees = verdict === fresh.verdict;
  const agrees = verdictAgrees && boundAgrees;
  const slack = analysis?.exact === false ? " The recorded bound was not exact, so it need only be no lower." : "";
  const explanation = `${agrees ? "Agrees" : "Differs"}: recorded as ${describe(recorded)}, and now ${describe(fresh)}.${isOtherEngine ? (agrees ? PROMISE_STANDS : ENGINES_DIFFER) : slack}`;
  return { agrees, verdictAgrees, boundAgrees, recorded, fresh, explanation };
}

function describe({ verdict, delaySeconds, engineVersion }: Finding): string {
  const bound = delaySeconds === null ? "no bound" : `a bound of ${formatDuration(delaySeconds)}`;
  return `${verdict.toLowerCase()} with ${bound} by engine ${engineVersion}`;
}
