import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { freePort } from "../../src/store/postgres/free-port.js";
import { freshDatabase } from "../support/database.js";
import { MAIN } from "../support/server-process.js";

test("lines past the buffer are dropped and counted", async () => {
  const script = `import { createLog } from "./dist/cli/serve/log.js";
    const log = createLog("info");
    for (let line = 0; line < 5000; line++) log.info("x".repeat(1000));
    console.error("written");`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", script]);
  onTestFinished(() => void child.kill("SIGKILL"));
  await once(child.stderr, "data");
  const lines = Buffer.concat(await child.stdout.toArray())
    .toString()
    .trim()
    .split("\n");

  expect(lines.length).toBeLessThan(2500);
  expect(JSON.parse(lines.pop()!)).toMatchObject({ level: "warn", dropped: 5000 - lines.length });
});

test.each(["stalls", "leaves"])("it serves, and stops with 0, though the reader of its log %s", async (what) => {
  const PORT = String(await freePort());
  const env = { PORT, DATABASE_URL: await freshDatabase(), TAILBOUND_ADMIN_TOKEN: "admin-secret" };
  const server = spawn(process.execPath, [MAIN, "serve"], { env });
  onTestFinished(() => void server.kill("SIGKILL"));
  if (what === "leaves") server.stdout.destroy();
  const request = async () => {
    const response = await fetch(`http://127.0.0.1:${PORT}/nothing`, {
      headers: { authorization: "Bearer admin-secret" },
    });
    await response.arrayBuffer();
    expect(response.status).toBe(404);
  };
  await vi.waitFor(request, 60_000);
  for (let count = 0; count < (what === "stalls" ? 1500 : 10); count++) await request();

  server.kill("SIGTERM");
  expect(await once(server, "exit")).toEqual([0, null]);
});
