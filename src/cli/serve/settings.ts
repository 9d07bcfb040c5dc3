import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { type ApiLimits, DEFAULT_API_LIMITS } from "../../api/limits/limits.js";
import { type ControlLimits, DEFAULT_LIMITS } from "../../control/options.js";
import { checkChoice, checkInteger } from "../../network/checks/check-value.js";
import { invalid, quote } from "../../network/input-error.js";

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Settings {
  readonly host: string;
  readonly port: number;
  /** Null to run a Postgres in the data directory. */
  readonly databaseUrl: string | null;
  readonly dataDirectory: string;
  /** Null to keep one in the data directory. */
  readonly adminToken: string | null;
  readonly logLevel: string;
  readonly drainSeconds: number;
  readonly apiLimits: ApiLimits;
  readonly controlLimits: ControlLimits;
}

const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"];
const MOST_SECONDS = 86_400;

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

  return {
    host: text("HOST") ?? "127.0.0.1",
    port: integer("PORT", 4000, 0, 65_535),
    databaseUrl: checkDatabaseUrl(text("DATABASE_URL")),
    dataDirectory: resolve(text("TAILBOUND_DATA_DIR") ?? defaultDataDirectory(text("XDG_DATA_HOME"))),
    adminToken: text("TAILBOUND_ADMIN_TOKEN"),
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
  if (process.getuid?.() === 0) return "/var/lib/tailbound";
  return join(dataHome ?? join(homedir(), ".local", "share"), "tailbound");
}

/** The messages do not quote the value, which holds a password. */
function checkDatabaseUrl(given: string | null): string | null {
  if (given === null) return null;
  if (!/^postgres(ql)?:\/\//.test(given) || !URL.canParse(given)) {
    throw invalid(["DATABASE_URL"], "must have the form postgresql://USER:PASSWORD@HOST:PORT/DATABASE");
  }
  // Prisma's guides add `?schema=public`, which Postgres itself would refuse.
  const url = new URL(given);
  if (!url.searchParams.has("schema")) return given;
  if (url.searchParams.get("schema") !== "public") throw invalid(["DATABASE_URL"], "may name no schema but `public`");
  url.searchParams.delete("schema");
  return url.href;
}
