import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import { ACCOUNT } from "../../src/store/postgres/account.js";
import { freePort } from "../../src/store/postgres/free-port.js";
import { pathOfProgram } from "./installed.js";
import { temporaryDirectory } from "./temporary-directory.js";

/** A PgBouncer before a database, for the current test. Returns the URL through it. */
export async function startPooler(databaseUrl: string, settings: Record<string, string> = {}): Promise<string> {
  const url = new URL(databaseUrl);
  const directory = temporaryDirectory();
  chmodSync(directory, 0o755);
  const port = await freePort();
  const own = { listen_addr: "127.0.0.1", listen_port: port, unix_socket_dir: "", auth_file: "users" };
  const lines = Object.entries({ ...own, ...settings }).map(([name, value]) => `${name} = ${value}\n`);
  writeFileSync(join(directory, "users"), `"${url.username}" "${url.password}"\n`);
  writeFileSync(
    join(directory, "pgbouncer.ini"),
    `[databases]\n* = host=${url.hostname} port=${url.port}\n[pgbouncer]\n${lines.join("")}`,
  );

  const pooler = spawn(pathOfProgram("pgbouncer"), ["pgbouncer.ini"], { cwd: directory, ...ACCOUNT });
  onTestFinished(() => void pooler.kill("SIGKILL"));
  const log: string[] = [];
  await new Promise<void>((resolve, reject) => {
    createInterface(pooler.stderr).on("line", (line) => (line.includes("process up") ? resolve() : log.push(line)));
    once(pooler, "close").then(() => reject(new Error(log.join("\n"))), reject);
  });
  url.port = String(port);
  return url.href;
}
