import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { readdir, realpath } from "node:fs/promises";
import { delimiter, dirname, isAbsolute, join } from "node:path";
import { promisify } from "node:util";
import { ACCOUNT } from "./account.js";
import { npmBuildVersion, prepareNpmBuild } from "./npm-build.js";

export interface Installation {
  /** Holds `initdb` and `postgres`. */
  readonly directory: string;
  /** A copy that is to be removed once Postgres has stopped. */
  readonly temporaryCopy: string | null;
}

const OLDEST_MAJOR = 15;
const VERSION_TIMEOUT_MS = 10_000;
/** Where Debian, Red Hat and Homebrew keep each major version, off the PATH. */
const VERSIONED = [
  ["/usr/lib/postgresql", /^\d+$/],
  ["/usr", /^pgsql-\d+$/],
  ["/opt/homebrew/opt", /^postgresql@\d+$/],
] as const;

/**
 * The Postgres to run: the one that is `named`, or else the first that is installed, or else npm's. A cluster can be
 * opened only by the `major` version that made it.
 */
export async function chooseInstallation(
  dataDirectory: string,
  major: number | null,
  named: string | null,
): Promise<Installation> {
  const wanted = major === null ? `PostgreSQL ${OLDEST_MAJOR} or later` : `PostgreSQL ${major}`;
  const need = major === null ? `Tailbound needs ${wanted}` : `${dataDirectory} was made by ${wanted}, and needs it`;
  const fits = (found: number | null): boolean =>
    found !== null && (major === null ? found >= OLDEST_MAJOR : found === major);

  if (named !== null) {
    const found = await inspect(named);
    if (found && fits(found.major)) return { directory: found.directory, temporaryCopy: null };
    const held = found ? `PostgreSQL ${found.major}` : "no initdb and postgres that can be run";
    throw new Error(`${need}, but TAILBOUND_POSTGRES_BIN names ${named}, which holds ${held}.`);
  }
  for (const candidate of await usualDirectories()) {
    const found = await inspect(candidate);
    if (found && fits(found.major)) return { directory: found.directory, temporaryCopy: null };
  }
  if (fits(npmBuildVersion())) return prepareNpmBuild(dataDirectory);
  const advice = "Install it, name its programs' directory in TAILBOUND_POSTGRES_BIN, or set DATABASE_URL.";
  throw new Error(`${need}, but none was found. ${advice}`);
}

async function usualDirectories(): Promise<string[]> {
  const { PATH = "", CONDA_PREFIX } = process.env;
  const directories = [...PATH.split(delimiter), ...(CONDA_PREFIX ? [join(CONDA_PREFIX, "bin")] : [])];
  for (const [parent, pattern] of VERSIONED) {
    const names = (await readdir(parent).catch(() => [])).filter((name) => pattern.test(name));
    names.sort((one, other) => other.localeCompare(one, "en", { numeric: true }));
    directories.push(...names.map((name) => join(parent, name, "bin")));
  }
  return directories.filter((directory) => isAbsolute(directory));
}

/** Null unless it holds a whole Postgres that the account can run. */
async function inspect(candidate: string): Promise<{ directory: string; major: number } | null> {
  try {
    const directory = dirname(await realpath(join(candidate, "postgres")));
    if (!existsSync(join(directory, "initdb"))) return null;
    const options = { cwd: "/", timeout: VERSION_TIMEOUT_MS, ...ACCOUNT };
    const { stdout } = await promisify(execFile)(join(directory, "postgres"), ["--version"], options);
    const major = /\(PostgreSQL\) (\d+)/.exec(stdout)?.[1];
    return major ? { directory, major: Number(major) } : null;
  } catch {
    return null;
  }
}
