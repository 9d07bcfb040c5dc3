import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, open, readFile, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import type { Readable } from "node:stream";
import { ACCOUNT, accountCanReach, clusterArgument, giveToAccount } from "./account.js";
import { NAMELESS_USER, withoutUserLookup } from "./nameless-user.js";

export const SUPERUSER = "tailbound";

export interface Cluster {
  readonly directory: string;
  readonly password: string;
}

/** The major version that made a data directory's cluster, or null if it has none yet. */
export async function clusterVersion(dataDirectory: string): Promise<number | null> {
  const directory = join(dataDirectory, "postgres");
  return existsSync(directory) ? parseInt(await readFile(join(directory, "PG_VERSION"), "utf8")) : null;
}

/** Finds the cluster in a data directory, or makes it. A first start that is cut short leaves no half-made one. */
export async function openCluster(dataDirectory: string, programs: string): Promise<Cluster> {
  const directory = join(dataDirectory, "postgres");
  const passwordFile = join(dataDirectory, "postgres-password");
  if (!existsSync(directory)) {
    const password = randomBytes(24).toString("hex");
    await writeFile(passwordFile, password, { mode: 0o600, flush: true });
    await initialise(`${directory}.partial`, programs, password);
    await rename(`${directory}.partial`, directory);
  }
  return { directory, password: (await readFile(passwordFile, "utf8")).trim() };
}

async function initialise(directory: string, programs: string, password: string): Promise<void> {
  await rm(directory, { recursive: true, force: true });
  await mkdir(directory, { mode: 0o700 });
  const handover = await mkdtemp(join(tmpdir(), "tailbound-initdb-"));
  const passwordFile = join(handover, "password");
  try {
    await writeFile(passwordFile, password);
    await Promise.all([directory, handover, passwordFile].map(giveToAccount));
    const options = [`--username=${SUPERUSER}`, `--pwfile=${passwordFile}`, "--auth=scram-sha-256"];
    const args = [
      "-D",
      await clusterArgument(directory),
      ...options,
      "--encoding=UTF8",
      "--locale=C",
      "--no-instructions",
    ];
    const initdb = (from: string): Promise<void> => runInitdb(from, args, directory);
    await initdb(programs).catch(async (error: unknown) => {
      if (!NAMELESS_USER.test(String(error))) throw error;
      const copy = (await accountCanReach(directory)) ? `${directory}-programs` : join(handover, "programs");
      await withoutUserLookup(programs, copy, initdb);
    });
  } finally {
    await rm(handover, { recursive: true, force: true });
  }
}

async function runInitdb(programs: string, args: string[], directory: string): Promise<void> {
  const handle = await open(directory);
  try {
    const options = { cwd: "/", env: { ...process.env, LC_ALL: "C" }, ...ACCOUNT };
    const initdb = spawn(join(programs, "initdb"), args, {
      ...options,
      stdio: ["ignore", "ignore", "pipe", handle.fd],
    });
    const [said, [code]] = await Promise.all([text(initdb.stderr as Readable), once(initdb, "close")]);
    if (code !== 0) throw new Error(`The database could not be made:\n${said}`);
  } finally {
    await handle.close();
  }
}
