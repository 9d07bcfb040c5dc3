import type { Logger } from "pino";
import { migrate, requireMigrated } from "../../store/migrations/migrate.js";
import { startEmbeddedPostgres } from "../../store/postgres/embedded-postgres.js";
import type { Settings } from "./settings.js";

export interface OpenDatabase {
  readonly url: string;
  /** The migrations that were applied just now. */
  readonly applied: readonly string[];
  /** Stops the built-in Postgres, if that is in use. */
  readonly close: () => Promise<void>;
}

const INSUFFICIENT_PRIVILEGE = "42501";

/** The database that the settings name, or the built-in one, with every migration applied. */
export async function openDatabase(settings: Settings, log: Logger): Promise<OpenDatabase> {
  const { databaseUrl, databaseLimits: limits } = settings;
  const { url, close } =
    databaseUrl === null ? await startBuiltIn(settings, log) : { url: databaseUrl, close: nothing };
  try {
    if (settings.migrateAtStart) return { url, close, applied: await migrate(url, { limits }) };
    await requireMigrated(url, limits);
    return { url, close, applied: [] };
  } catch (cause) {
    await close();
    const { message, code } = cause as NodeJS.ErrnoException;
    const advice = code === INSUFFICIENT_PRIVILEGE ? ". Run `tailbound migrate` as the database's owner." : "";
    throw new Error(`The database could not be prepared: ${message || code}${advice}`, { cause });
  }
}

async function startBuiltIn(settings: Settings, log: Logger): Promise<Omit<OpenDatabase, "applied">> {
  const { dataDirectory, postgresPrograms: programs } = settings;
  const onLog = (line: string): void => log.info({ postgres: line });
  const { url, port, program, stop } = await startEmbeddedPostgres({ dataDirectory, programs, onLog });
  log.info({ dataDirectory, port, program }, "Started Postgres");
  return { url, close: stop };
}

async function nothing(): Promise<void> {}
