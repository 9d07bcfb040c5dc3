import { mkdir, realpath, rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { clusterArgument } from "./account.js";
import { clusterVersion, openCluster, SUPERUSER } from "./cluster.js";
import { freePort } from "./free-port.js";
import { chooseInstallation } from "./installations.js";
import { runWatched, type WatchedCommand, type WatchedPostgres } from "./watchdog.js";

export interface EmbeddedPostgresOptions {
  readonly dataDirectory: string;
  /** The directory of the `initdb` and `postgres` to run. They are looked for if it is omitted. */
  readonly programs?: string | null;
  /** A free one if omitted. */
  readonly port?: number;
  /** Postgres's own settings, by name. */
  readonly settings?: Readonly<Record<string, string>>;
  /** How long to wait for an earlier Postgres to leave the directory. */
  readonly patienceSeconds?: number;
  readonly onLog?: (line: string) => void;
}

export interface EmbeddedPostgres {
  readonly url: string;
  readonly port: number;
  /** The path of the `postgres` that runs. */
  readonly program: string;
  stop(): Promise<void>;
}

const SETTINGS = {
  listen_addresses: "127.0.0.1",
  unix_socket_directories: "",
  lc_messages: "C",
  // Compiling a plan takes longer than any of these statements.
  jit: "off",
  log_checkpoints: "off",
  log_min_error_statement: "panic",
};
const DIRECTORY_IN_USE = /lock file "postmaster.pid" already exists|shared memory block .* is still in use/;
const RETRY_MILLISECONDS = 200;

/** Starts a Postgres on loopback that ends with this process, and starts it again if it crashes. */
export async function startEmbeddedPostgres(options: EmbeddedPostgresOptions): Promise<EmbeddedPostgres> {
  await mkdir(options.dataDirectory, { recursive: true });
  const dataDirectory = await realpath(options.dataDirectory);
  const major = await clusterVersion(dataDirectory);
  const { directory: programs, temporaryCopy } = await chooseInstallation(
    dataDirectory,
    major,
    options.programs ?? null,
  );
  const program = join(programs, "postgres");
  try {
    const { directory, password } = await openCluster(dataDirectory, programs);
    const port = options.port ?? (await freePort());
    const settings = Object.entries({ ...SETTINGS, ...options.settings, port });
    const args = ["-D", await clusterArgument(directory), ...settings.map(([name, value]) => `--${name}=${value}`)];
    const command = { program, args, directory, temporaryCopy, onLog: options.onLog ?? ((): void => {}) };
    const first = await runWhenFree(command, options.patienceSeconds ?? 10);
    return {
      url: `postgresql://${SUPERUSER}:${password}@127.0.0.1:${port}/postgres`,
      port,
      program,
      stop: keepRunning(first, command),
    };
  } catch (error) {
    if (temporaryCopy) await rm(temporaryCopy, { recursive: true, force: true });
    throw error;
  }
}

/** After `kill -9` of a server, its Postgres takes a moment to shut down. */
async function runWhenFree(command: WatchedCommand, patienceSeconds: number): Promise<WatchedPostgres> {
  const deadline = Date.now() + patienceSeconds * 1000;
  for (;;) {
    try {
      return await runWatched(command);
    } catch (cause) {
      if (!DIRECTORY_IN_USE.test(String(cause))) throw cause;
      if (Date.now() >= deadline) {
        const advice = "Stop it, choose another TAILBOUND_DATA_DIR, or share one database through DATABASE_URL.";
        throw new Error(`Another server is using ${command.directory}. ${advice}`, { cause });
      }
      await sleep(RETRY_MILLISECONDS);
    }
  }
}

/** Restarts Postgres whenever it exits, until the returned function is called. */
function keepRunning(first: WatchedPostgres, command: WatchedCommand): () => Promise<void> {
  let requestStop = (): void => {};
  const stopRequested = new Promise<"stop">((resolve) => (requestStop = () => resolve("stop")));
  const supervise = async (): Promise<void> => {
    let running = first;
    while ((await Promise.race([stopRequested, running.exited])) !== "stop") {
      await sleep(RETRY_MILLISECONDS);
      try {
        running = await runWatched(command);
      } catch (error) {
        command.onLog(String(error));
      }
    }
    await running.stop();
  };
  const stopped = supervise();
  return () => {
    requestStop();
    return stopped;
  };
}
