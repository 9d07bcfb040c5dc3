import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createLog } from "../serve/log.js";
import { readSettings } from "../serve/settings.js";
import { type Service, startService } from "../serve/start-service.js";
import { stopSignal } from "../serve/stop-signal.js";
import { loadExample } from "./load-example.js";

export async function runDemo(): Promise<void> {
  const signal = stopSignal();
  const settings = readSettings({ TAILBOUND_LOG_LEVEL: "warn", ...process.env });
  const dataDirectory = await mkdtemp(join(tmpdir(), "tailbound-demo-"));
  let service: Service | undefined;
  try {
    // DATABASE_URL is left aside, so that example data never reaches a real database.
    service = await startService(
      { ...settings, dataDirectory, databaseUrl: null, migrateAtStart: true },
      createLog(settings.logLevel),
    );
    await loadExample(service, console.log);
    printAddresses(service, settings.adminToken === null);
    await signal;
  } finally {
    await service?.stop();
    await rm(dataDirectory, { recursive: true, force: true });
  }
}

/** A token that the user set may be in use elsewhere, so only one made for this run is shown. */
function printAddresses({ origin, adminToken }: Service, showToken: boolean): void {
  const signIn = showToken ? `#token=${adminToken}` : "";
  console.log(`
Dashboard  ${origin}/${signIn}
GraphiQL   ${origin}/graphiql/${signIn}
API        ${origin}/graphql

For the command line:
  export TAILBOUND_URL=${origin}/graphql TAILBOUND_TOKEN=${showToken ? adminToken : "$TAILBOUND_ADMIN_TOKEN"}

Serving until Ctrl-C. The demo's data goes when it stops.`);
}
