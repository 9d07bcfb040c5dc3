import { execFileSync } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import postgres from "postgres";
import type { TestProject } from "vitest/node";
import { migrate } from "../../src/store/migrations/migrate.js";
import { startEmbeddedPostgres } from "../../src/store/postgres/embedded-postgres.js";

declare module "vitest" {
  interface ProvidedContext {
    postgresUrl: string;
  }
}

/** Builds dist, for worker threads and server processes, and starts the one Postgres that the whole run shares. */
export default async function setup(project: TestProject) {
  const build = () =>
    void execFileSync(process.execPath, ["scripts/build.mjs"], { cwd: project.config.root, stdio: "inherit" });
  build();
  project.onTestsRerun(build);
  const dataDirectory = await mkdtemp(join(tmpdir(), "tailbound-test-"));
  const server = await startEmbeddedPostgres({ dataDirectory, settings: { max_connections: "400", fsync: "off" } });
  const teardown = async () => {
    await server.stop();
    await rm(dataDirectory, { recursive: true, force: true });
  };
  try {
    const sql = postgres(server.url);
    await sql`CREATE DATABASE migrated`.finally(() => sql.end());
    await migrate(server.url.replace(/postgres$/, "migrated"));
  } catch (error) {
    await teardown();
    throw error;
  }
  project.provide("postgresUrl", server.url);
  return teardown;
}
