import { setFlagsFromString } from "node:v8";
import { Command } from "commander";
import { stopSignal } from "./stop-signal.js";

const HELP = `
Settings, from the environment:
  PORT, HOST             Where to listen: 4000 and 127.0.0.1 if unset.
  DATABASE_URL           A Postgres to use. If unset, one is run in the data directory.
  TAILBOUND_DATA_DIR     ~/.local/share/tailbound if unset, or /var/lib/tailbound for root.
  TAILBOUND_ADMIN_TOKEN  If unset, one is made and kept in the data directory.

Examples:
  tailbound serve
  DATABASE_URL=postgresql://tailbound:secret@db/tailbound HOST=0.0.0.0 tailbound serve`;

/** Time after the drain for closing threads, connections and Postgres. */
const CLOSING_SECONDS = 4;
const LAST_LINES_MS = 1000;

export function serveCommand(): Command {
  return new Command("serve").description("run the server").addHelpText("after", HELP).action(serve);
}

async function serve(): Promise<void> {
  const signal = stopSignal();
  // V8 would let a heap grow to four times what it keeps before it collects again. Twice is enough.
  setFlagsFromString("--heap-growing-percent=100");
  // Loaded only here, so that the other commands start quickly.
  const { readSettings } = await import("./settings.js");
  const settings = readSettings(process.env);
  const { createLog } = await import("./log.js");
  const { startService } = await import("./start-service.js");
  const log = createLog(settings.logLevel);
  const service = await startService(settings, log);
  log.info({ signal: await signal }, "Draining");
  const giveUp = (): never => {
    log.error("Work was still under way when the time to drain ran out");
    process.exit(1);
  };
  setTimeout(giveUp, (settings.drainSeconds + CLOSING_SECONDS) * 1000).unref();
  await service.stop();
  log.info("Stopped");
  // Lines that nobody reads would keep the process alive.
  setTimeout(() => process.exit(0), LAST_LINES_MS).unref();
}
