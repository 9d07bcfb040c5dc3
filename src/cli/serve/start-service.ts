import type { Logger } from "pino";
import { type Server, startServer } from "../../api/server.js";
import { createControl } from "../../control/index.js";
import { isWeak, keptAdminToken } from "./admin-token.js";
import { openDatabase } from "./open-database.js";
import type { Settings } from "./settings.js";

export interface Service extends Pick<Server, "origin" | "routes"> {
  readonly adminToken: string;
  /** Drains the server, then closes what it rests on. */
  stop(): Promise<void>;
}

/** Starts the database if need be, migrates it, and serves. If a step fails, those before it are undone. */
export async function startService(settings: Settings, log: Logger): Promise<Service> {
  const undo: (() => Promise<void>)[] = [];
  const stop = async (): Promise<void> => {
    for (const step of undo.splice(0).reverse()) await step();
  };

  try {
    const adminToken = settings.adminToken ?? (await adminTokenOnDisk(settings.dataDirectory, log));
    if (settings.adminToken !== null && isWeak(settings.adminToken))
      log.warn("TAILBOUND_ADMIN_TOKEN is easy to guess. Use 20 or more random characters: `openssl rand -hex 32`.");
    const { url: databaseUrl, applied, close } = await openDatabase(settings, log);
    undo.push(close);
    for (const migration of applied) log.info({ migration }, "Migrated");

    const onError = (err: unknown): void => log.error({ err }, "Background work failed");
    const control = createControl({
      databaseUrl,
      databaseLimits: settings.databaseLimits,
      adminToken,
      snapshotSecret: settings.snapshotSecret,
      marginSampleDays: settings.marginSampleDays,
      limits: settings.controlLimits,
      onError,
    });
    undo.push(() => control.close());

    const { host, port, apiLimits: limits, drainSeconds } = settings;
    const { origin, routes, drain } = await startServer({ control, host, port, limits, drainSeconds, log });
    undo.push(drain);
    log.info({ url: `${origin}/graphql` }, "Ready");
    return { origin, routes, adminToken, stop };
  } catch (error) {
    await stop();
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    throw new Error(`Port ${settings.port} is in use. Set PORT to another, or to 0 for any.`, { cause: error });
  }
}

async function adminTokenOnDisk(dataDirectory: string, log: Logger): Promise<string> {
  const { secret, file } = await keptAdminToken(dataDirectory);
  log.info({ file }, `The admin token is in ${file}`);
  return secret;
}
