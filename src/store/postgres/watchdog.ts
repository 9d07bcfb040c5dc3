import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { ACCOUNT } from "./account.js";

/** Runs Postgres, and asks it for a fast shutdown when standard input closes, which even `kill -9` of its parent does. */
const WATCHDOG = `
const { program, args, directory, options, temporaryCopy } = JSON.parse(process.argv[1]);
const stdio = ["ignore", "ignore", "inherit", require("node:fs").openSync(directory)];
const postgres = require("node:child_process").spawn(program, args, { ...options, stdio });
let orphaned = false;
const stop = () => { orphaned = true; postgres.kill("SIGINT"); };
process.stdin.on("close", stop).resume();
process.on("SIGTERM", stop);
postgres.on("exit", () => {
  if (orphaned && temporaryCopy) require("node:fs").rmSync(temporaryCopy, { recursive: true, force: true });
  process.exit();
});
`;
const READY = "database system is ready to accept connections";

export interface WatchedCommand {
  readonly program: string;
  readonly args: readonly string[];
  readonly directory: string;
  readonly temporaryCopy: string | null;
  readonly onLog: (line: string) => void;
}

export interface WatchedPostgres {
  readonly exited: Promise<unknown>;
  stop(): Promise<void>;
}

/** Resolves once Postgres accepts connections, and rejects with what it said if it exits first. */
export async function runWatched(command: WatchedCommand): Promise<WatchedPostgres> {
  const { program, args, directory, temporaryCopy, onLog } = command;
  const job = JSON.stringify({ program, args, directory, options: { cwd: "/", ...ACCOUNT }, temporaryCopy });
  // Detached, so that Ctrl-C reaches only the server, which still needs its database while it drains.
  const watchdog = spawn(process.execPath, ["-e", WATCHDOG, job], {
    detached: true,
    stdio: ["pipe", "ignore", "pipe"],
  });
  const exited = once(watchdog, "close");

  await new Promise<void>((resolve, reject) => {
    let startupLog: string[] | null = [];
    createInterface(watchdog.stderr).on("line", (line) => {
      if (!startupLog) return onLog(line);
      startupLog.push(line);
      if (!line.includes(READY)) return;
      startupLog = null;
      resolve();
    });
    exited.then(() => reject(new Error(`Postgres did not start:\n${startupLog?.join("\n")}`)), reject);
  });

  return {
    exited,
    async stop() {
      watchdog.stdin.destroy();
      await exited;
    },
  };
}
