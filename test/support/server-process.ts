import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { apiClient } from "./api-client.js";

export const ADMIN_TOKEN = "k7Qm2xVd9RtLp4Zs8WnBc3Hy";

export const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const MOST_LINES_KEPT = 1000;

/** Runs `tailbound COMMAND` from dist on a free port, with none of the caller's own settings. */
export function spawnTailbound(command: string, env: Record<string, string>, main = MAIN) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(TAILBOUND_|DATABASE_URL$|HOST$)/.test(name));
  const child = spawn(process.execPath, [main, command], {
    env: { ...Object.fromEntries(inherited), PORT: "0", ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output: string[] = [];
  const readers = [child.stdout, child.stderr].map((stream) => createInterface(stream));
  for (const reader of readers) reader.on("line", (line) => output.push(line) > MOST_LINES_KEPT && output.shift());
  const exited = once(child, "close").then(([code]) => code as number | null);

  /** The first match in a line that it prints from now on. */
  const printed = (pattern: RegExp) =>
    new Promise<RegExpExecArray>((resolve, reject) => {
      readers[0].on("line", function watch(line) {
        const match = pattern.exec(line);
        if (!match) return;
        readers[0].off("line", watch);
        resolve(match);
      });
      void exited.then((code) => reject(new Error(`It exited with ${code}:\n${output.join("\n")}`)));
    });
  const end = (signal: NodeJS.Signals) => {
    child.kill(signal);
    return exited;
  };
  return { pid: child.pid!, output, exited, printed, stop: () => end("SIGTERM"), kill: () => end("SIGKILL") };
}

export type ServerProcess = Awaited<ReturnType<typeof startServerProcess>>;

/** A real server and an admin's client of it. Give it DATABASE_URL or TAILBOUND_DATA_DIR, and stop or kill it. */
export async function startServerProcess(env: Record<string, string>, main = MAIN) {
  const settings = { TAILBOUND_ADMIN_TOKEN: ADMIN_TOKEN, ...env };
  const server = spawnTailbound("serve", settings, main);
  const [, url] = await server.printed(/"url":"([^"]+)","msg":"Ready"/);
  return { ...server, ...apiClient(url, settings.TAILBOUND_ADMIN_TOKEN) };
}
