import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { type ApiLimits, DEFAULT_API_LIMITS } from "../../api/limits/limits.js";
import { type ControlLimits, DEFAULT_LIMITS } from "../../control/options.js";
import { checkChoice, checkInteger } from "../../network/checks/check-value.js";
import { invalid, quote } from "../../network/input-error.js";
import { type DatabaseLimits, readDatabaseUrl } from "../../store/connection/database-url.js";

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Settings {
  readonly host: string;
  readonly port: number;
  /** Null to run a Postgres in the data directory. */
  readonly databaseUrl: string | null;
  /** Only those that are set, since they go before the URL's. */
  readonly databaseLimits: Partial<DatabaseLimits>;
  readonly migrateAtStart: boolean;
  /** The directory of the built-in Postgres's programs. Null to look for them. */
  readonly postgresPrograms: string | null;
  readonly dataDirectory: string;
  /** Null to keep one in the data directory. */
  readonly adminToken: string | null;
  /** Null to seal snapshots with the admin token. */
  readonly snapshotSecret: string | null;
  /** Null to thin no margin sample for its age. */
  readonly marginSampleDays: number | null;
  readonly logLevel: string;
  readonly drainSeconds: number;
  readonly apiLimits: ApiLimits;
  readonly controlLimits: ControlLimits;
}

const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"];
const MOST_SECONDS = 86_400;
const MOST_DAYS = 36_500;
const DATABASE_SETTINGS: Record<keyof DatabaseLimits, string> = {
  poolSize: "TAILBOUND_DATABASE_POOL_SIZE",
  connectMs: "TAILBOUND_DATABASE_CONNECT_SECONDS",
  poolWaitMs: "TAILBOUND_DATABASE_POOL_WAIT_SECONDS",
  statementMs: "TAILBOUND_DATABASE_STATEMENT_SECONDS",
  migrationMs: "TAILBOUND_DATABASE_MIGRATION_SECONDS",
};

/** A variable that is empty counts as unset. */
export function readSettings(environment: Environment): Settings {
  const text = (name: string): string | null => environment[name]?.trim() || null;
  const integer = (name: string, fallback: number, least = 1, most = 2 ** 30): number => {
    const given = text(name);
    if (given === null) return fallback;
    if (Number.isNaN(Number(given))) throw invalid([name], `must be a number, not ${quote(given)}`);
    return checkInteger(Number(given), [name], least, most);
  };
  const apiLimits = Object.entries(DEFAULT_API_LIMITS).map(([limit, most]) => [limit, integer(settingOf(limit), most)]);
  const analysisSeconds = integer(
    settingOf("analysisSeconds"),
    DEFAULT_LIMITS.analysisDeadlineMs / 1000,
    1,
    MOST_SECONDS,
  );
  const readSeconds = Math.max(DEFAULT_LIMITS.readDeadlineMs / 1000, 2 * analysisSeconds);
  const databaseUrl = text("DATABASE_URL");
  if (databaseUrl !== null) readDatabaseUrl(databaseUrl);
  const databaseLimits = Object.entries(DATABASE_SETTINGS)
    .filter(([, name]) => text(name) !== null)
    .map(([limit, name]) => [limit, integer(name, 0, 1, MOST_SECONDS) * (name.endsWith("SECONDS") ? 1000 : 1)]);

  return {
    host: text("HOST") ?? "127.0.0.1",
    port: integer("PORT", 4000, 0, 65_535),
    databaseUrl,
    databaseLimits: Object.fromEntries(databaseLimits),
    migrateAtStart:
      checkChoice(text("TAILBOUND_MIGRATE") ?? "true", ["TAILBOUND_MIGRATE"], ["true", "false"]) === "true",
    postgresPrograms: text("TAILBOUND_POSTGRES_BIN"),
    dataDirectory: resolve(text("TAILBOUND_DATA_DIR") ?? defaultDataDirectory(text("XDG_DATA_HOME"))),
    adminToken: text("TAILBOUND_ADMIN_TOKEN"),
    snapshotSecret: text("TAILBOUND_SNAPSHOT_SECRET"),
    marginSampleDays: integer("TAILBOUND_MARGIN_SAMPLE_DAYS", 0, 1, MOST_DAYS) || null,
    logLevel: checkChoice(text("TAILBOUND_LOG_LEVEL") ?? "info", ["TAILBOUND_LOG_LEVEL"], LOG_LEVELS),
    drainSeconds: integer("TAILBOUND_DRAIN_SECONDS", 25, 1, MOST_SECONDS),
    apiLimits: Object.fromEntries(apiLimits) as ApiLimits,
    controlLimits: {
      ...DEFAULT_LIMITS,
      maxQueuedRequests: integer(settingOf("queuedRequests"), DEFAULT_LIMITS.maxQueuedRequests),
      analysisDeadlineMs: analysisSeconds * 1000,
      readDeadlineMs: integer(settingOf("readSeconds"), readSeconds, 1, MOST_SECONDS) * 1000,
      maxGroupFlows: integer(settingOf("groupFlows"), DEFAULT_LIMITS.maxGroupFlows),
      maxWorkers: integer(settingOf("workers"), DEFAULT_LIMITS.maxWorkers),
      maxCachedTopologies: integer(settingOf("cachedTopologies"), DEFAULT_LIMITS.maxCachedTopologies),
      maxCachedFlows: integer(settingOf("cachedFlows"), DEFAULT_LIMITS.maxCachedFlows),
    },
  };
}

/** The variable that sets a limit: TAILBOUND_MAX_PAGE_SIZE for `pageSize`. */
function settingOf(limit: string): string {
  return `TAILBOUND_MAX_${limit.replace(/[A-Z]/g, "_$&").toUpperCase()}`;
}

/** Postgres does not run as root, and no other user may enter root's home. */
function defaultDataDirectory(dataHome: string | null): string {
  const home = homeDirectory();
  const parent = process.getuid?.() === 0 ? null : (dataHome ?? (home && join(home, ".local", "share")));
  return join(parent || "/var/lib", "tailbound");
}

function homeDirectory(): string | null {
  try {
    return homedir();
  } catch {
    // HOME is unset, and the uid has no passwd entry.
    return null;
  }
}
