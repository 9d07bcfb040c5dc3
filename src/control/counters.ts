import { type Reason, REASONS, type Verdict } from "../admission/decision.js";
import type { LedgerEntry } from "../store/ledger/entry.js";

/** This server's figures since it started. */
export interface Statistics {
  readonly decisions: readonly { readonly verdict: Verdict; readonly reason: Reason; readonly count: number }[];
  readonly entriesCommitted: number;
  readonly commits: number;
  /** Commits that were judged again because another server had written first. */
  readonly commitConflicts: number;
  readonly commitFailures: number;
  readonly stateLoads: number;
  readonly deadlinesExceeded: number;
  readonly queuedRequests: number;
  readonly workerThreads: number;
}

export class Counters {
  entriesCommitted = 0;
  commits = 0;
  commitConflicts = 0;
  commitFailures = 0;
  stateLoads = 0;
  deadlinesExceeded = 0;
  queuedRequests = 0;
  private readonly reasons = new Map<Reason, number>();

  countCommit(entries: readonly LedgerEntry[]): void {
    this.commits++;
    this.entriesCommitted += entries.length;
    for (const { reason } of entries.flatMap(({ decisions }) => decisions)) {
      this.reasons.set(reason, (this.reasons.get(reason) ?? 0) + 1);
    }
  }

  read(workerThreads: number): Statistics {
    const { reasons, ...counts } = this as Counters;
    const decisions = REASONS.map((reason) => {
      return {
        verdict: reason === "ALL_SLAS_MET" ? "ADMITTED" : "REJECTED",
        reason,
        count: reasons.get(reason) ?? 0,
      } as const;
    });
    return { ...counts, decisions, workerThreads };
  }
}
