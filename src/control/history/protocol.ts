import type { KeptHashes, VerificationProgress } from "../../store/ledger/verification-run.js";
import type { ChainReport } from "../../store/ledger/verify-chain.js";
import type { ServiceErrorCode } from "../../store/service-error.js";
import type { Gap } from "../../store/snapshots/snapshots.js";
import type { Database } from "../../store/database.js";

export interface HistorySetup {
  readonly database: ConstructorParameters<typeof Database>;
  readonly snapshotSecret: string;
}

export interface HistoryTasks {
  verify: { input: KeptHashes & { topologyId: number }; output: ChainReport };
  fillGap: { input: Gap; output: Gap | null };
}

export type HistoryJob = {
  [Task in keyof HistoryTasks]: { task: Task; input: HistoryTasks[Task]["input"] };
}[keyof HistoryTasks];

/** Without a job, it stops the one of that id. */
export interface Order {
  readonly id: number;
  readonly job?: HistoryJob;
}

export type News = { readonly id: number } & (
  | { readonly kind: "progress"; readonly progress: VerificationProgress }
  | { readonly kind: "done"; readonly value: unknown }
  /** A `ServiceError`'s code goes beside it, since cloning the error loses it. */
  | { readonly kind: "failed"; readonly error: Error; readonly code?: ServiceErrorCode }
);
