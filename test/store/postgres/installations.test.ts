import { execFile } from "node:child_process";
import { chmodSync, chownSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { startEmbeddedPostgres } from "../../../src/store/postgres/embedded-postgres.js";
import { chooseInstallation } from "../../../src/store/postgres/installations.js";
import { npmBuildVersion, prepareNpmBuild } from "../../../src/store/postgres/npm-build.js";
import { query } from "../../support/database.js";
import { temporaryDirectory } from "../../support/temporary-directory.js";

afterEach(() => vi.unstubAllEnvs());

function openDirectory(): string {
  const directory = temporaryDirectory();
  chmodSync(directory, 0o755);
  return directory;
}

/** Programs that only tell their version. */
function pretend(major: number): string {
  const directory = join(openDirectory(), "bin");
  mkdirSync(directory);
  for (const name of ["initdb", "postgres"])
    writeFileSync(join(directory, name), `#!/bin/sh\necho "${name} (PostgreSQL) ${major}.1"\n`, { mode: 0o755 });
  return directory;
}

test("takes the named Postgres, then the PATH's, then conda's, but always the version that made the data", async () => {
  const [tooOld, onPath, conda, named] = [9, 71, 72, 73].map(pretend);
  vi.stubEnv("PATH", [tooOld, onPath].join(delimiter));
  vi.stubEnv("CONDA_PREFIX", dirname(conda));
  const choose = async (major: number | null, name: string | null = null) =>
    (await chooseInstallation("/data", major, name)).directory;

  expect(await choose(null, named)).toBe(named);
  expect(await choose(null)).toBe(onPath);
  expect(await choose(72)).toBe(conda);
  await expect(choose(74)).rejects.toThrow(/\/data was made by PostgreSQL 74.*none was found/);
  await expect(choose(72, named)).rejects.toThrow(/made by PostgreSQL 72.*holds PostgreSQL 73/);
  await expect(choose(null, dirname(named))).rejects.toThrow(/TAILBOUND_POSTGRES_BIN.*no initdb/);
});

test("a data directory that npm's build made still opens once another version is installed", async () => {
  const dataDirectory = openDirectory();
  const { directory: programs } = await prepareNpmBuild(dataDirectory);
  await (await startEmbeddedPostgres({ dataDirectory, programs })).stop();
  vi.stubEnv("PATH", pretend(71));
  const { url, stop } = await startEmbeddedPostgres({ dataDirectory });
  onTestFinished(stop);
  expect(parseInt((await query(url, "SHOW server_version"))[0].server_version)).toBe(npmBuildVersion());
});

test.runIf(process.env.CI === "true")("in CI the tests run on an installed Postgres", async () => {
  expect((await chooseInstallation(openDirectory(), null, null)).directory).toMatch(/^\/usr\/lib\/postgresql\//);
});

test.runIf(process.getuid?.() === 0).each(["the usual", "npm's"])(
  "%s Postgres starts for a uid with no passwd entry",
  async (which) => {
    const uid = 54_321;
    expect(readFileSync("/etc/passwd", "utf8")).not.toContain(`:${uid}:`);
    // That user may be unable to reach the checkout, or Node.
    const home = openDirectory();
    const { directory } = await (which === "npm's" ? prepareNpmBuild(home) : chooseInstallation(home, null, null));
    cpSync("dist/store/postgres", join(home, "code"), { recursive: true });
    cpSync(process.execPath, join(home, "node"));
    writeFileSync(join(home, "package.json"), '{ "type": "module" }');
    chownSync(home, uid, uid);
    const script = `import { startEmbeddedPostgres } from "./code/embedded-postgres.js";
      const { program, stop } = await startEmbeddedPostgres({ dataDirectory: "data", programs: process.argv[1] });
      console.log(program);
      await stop();`;
    const args = ["--input-type=module", "-e", script, directory];
    const { stdout } = await promisify(execFile)(join(home, "node"), args, { cwd: home, uid, gid: uid, env: {} });

    expect(stdout.trim()).toBe(join(directory, "postgres"));
    expect(readdirSync(join(home, "data"))).toEqual(["postgres", "postgres-password"]);
  },
);
