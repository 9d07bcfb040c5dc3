import type { DatabaseLimits } from "../store/connection/database-url.js";

export interface ControlLimits {
  /** For each topology. */
  readonly maxQueuedRequests: number;
  /** For one job in a worker thread. */
  readonly analysisDeadlineMs: number;
  /** For one heavy read, with its wait for a turn. */
  readonly readDeadlineMs: number;
  /** Threads for writes, as many for margins, and as many for long analyses. */
  readonly maxWorkers: number;
  /** What one thread keeps before it drops the topology that it used least recently. */
  readonly maxCachedTopologies: number;
  readonly maxCachedFlows: number;
  readonly maxGroupFlows: number;
}

export const DEFAULT_LIMITS: ControlLimits = {
  maxQueuedRequests: 1000,
  analysisDeadlineMs: 60_000,
  readDeadlineMs: 300_000,
  maxWorkers: 4,
  maxCachedTopologies: 256,
  maxCachedFlows: 250_000,
  maxGroupFlows: 100,
};

export interface ControlOptions {
  /** A database that has been migrated. */
  readonly databaseUrl: string;
  readonly databaseLimits?: Partial<DatabaseLimits>;
  /** A secret that authenticates as `admin`, and is not stored. */
  readonly adminToken?: string;
  /** Seals snapshots, and is not stored. If omitted, it is the admin token, or else a secret of this server's alone. */
  readonly snapshotSecret?: string | null;
  /** Margin samples that are older than this are thinned. None is, if omitted. */
  readonly marginSampleDays?: number | null;
  readonly limits?: Partial<ControlLimits>;
  /** Told of failures in background work, which have no caller to go to. */
  readonly onError?: (error: unknown) => void;
}
