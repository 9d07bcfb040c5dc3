import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { freshDatabase } from "../support/database.js";
import { ADMIN_TOKEN, startServerProcess } from "../support/server-process.js";
import { runCommandsOf } from "./run-commands.js";

it("the tutorial's commands end as it says", async () => {
  const server = await startServerProcess({ DATABASE_URL: await freshDatabase() });
  onTestFinished(async () => void (await server.stop()));
  const env = { TAILBOUND_URL: server.url, TAILBOUND_TOKEN: ADMIN_TOKEN };
  const stdout = await runCommandsOf(readFileSync("docs/tutorial.md", "utf8"), env);
  expect(stdout).toMatch(/Rejected: it would raise the bound of `calls-seattle-chicago`/);
  expect(stdout).toContain("controller");
});
