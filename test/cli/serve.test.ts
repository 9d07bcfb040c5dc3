import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import postgres from "postgres";
import { expect, onTestFinished, test, vi } from "vitest";
import { readSettings } from "../../src/cli/serve/settings.js";
import { burst, triangle } from "../api/fixtures.js";
import { apiClient, mutationText } from "../support/api-client.js";
import { openSocket } from "../support/api-socket.js";
import { freshDatabase, query } from "../support/database.js";
import { spawnTailbound, startServerProcess } from "../support/server-process.js";
import { temporaryDirectory } from "../support/temporary-directory.js";

async function serve(env: Record<string, string>) {
  const server = await startServerProcess(env);
  onTestFinished(async () => void (await server.stop()));
  return server;
}

test("with no database or token it makes both, says where the token is, and has everything after kill -9", async () => {
  const env = { TAILBOUND_DATA_DIR: temporaryDirectory(), TAILBOUND_ADMIN_TOKEN: "" };
  const first = await serve(env);
  const file = join(env.TAILBOUND_DATA_DIR, "admin-token");
  const token = readFileSync(file, "utf8").trim();
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const { id } = await (await triangle(apiClient(first.url, token), "t")).admit(burst("f"));
  await first.kill();
  expect(first.output.map((line) => JSON.parse(line).file)).toContain(file);
  expect(first.output.join()).not.toContain(token);

  const second = await serve(env);
  const found = await apiClient(second.url, token).data(
    `{ decision(id: "${id}") { topology { flows { totalCount } } } }`,
  );
  expect(found.decision.topology.flows.totalCount).toBe(1);
  expect(await second.stop()).toBe(0);
  expect(existsSync(join(env.TAILBOUND_DATA_DIR, "postgres", "postmaster.pid"))).toBe(false);
});

test("on SIGTERM it answers the requests under way on both transports, takes no more, and exits with 0", async () => {
  const DATABASE_URL = await freshDatabase({ empty: true });
  const server = await serve({ DATABASE_URL });
  const [one, other] = [await triangle(server), await triangle(server)];
  const socket = await openSocket(server);
  socket.start(`subscription { decisionMade(topology: "${one.topology}") { id } }`);

  const sql = postgres(DATABASE_URL);
  onTestFinished(() => sql.end());
  let answers!: Promise<any[]>;
  await sql.begin(async (holding) => {
    await holding`LOCK TABLE ledger_entries IN EXCLUSIVE MODE`;
    const input = { topology: other.topology, flow: burst("f") };
    answers = Promise.all([
      one.admit(burst("f")),
      socket.request(mutationText("flowAdmit", "decision { verdict }"), { input }),
    ]);
    const waiting = "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
    await vi.waitFor(async () => expect(await query(DATABASE_URL, waiting)).toHaveLength(2), 30_000);
    void server.stop();
    await vi.waitFor(() => expect(server.get("/readyz")).rejects.toThrow(), 30_000);
  });

  expect(await answers).toMatchObject([
    { verdict: "ADMITTED" },
    { data: { flowAdmit: { decision: { verdict: "ADMITTED" } } } },
  ]);
  expect((await socket.closed).code).toBe(1001);
  expect(await server.exited).toBe(0);

  const taken = await serve({ DATABASE_URL });
  await expect(serve({ DATABASE_URL, PORT: new URL(taken.url).port })).rejects.toThrow(
    /exited with 1:\nPort \d+ is in use/,
  );
});

test("the demo requests flows until one is rejected, and goes on serving them", async () => {
  const demo = spawnTailbound("demo", {});
  onTestFinished(async () => void (await demo.stop()));
  const [, url, token] = await demo.printed(/TAILBOUND_URL=(\S+) TAILBOUND_TOKEN=(\S+)/);
  const { topology } = await apiClient(url, token).data(
    `{ topology(name: "demo") { decisions { nodes { verdict explanation } } } }`,
  );

  const [last, ...earlier] = topology.decisions.nodes;
  expect(last.verdict).toBe("REJECTED");
  expect(new Set(earlier.map(({ verdict }: any) => verdict))).toEqual(new Set(["ADMITTED"]));
  expect(demo.output.join("\n")).toContain(last.explanation);
  expect(await demo.stop()).toBe(0);
});

test.each([
  ["PORT", "http", /`PORT` must be a number/],
  ["PORT", "70000", /`PORT` must be a whole number from 0 to 65535/],
  ["TAILBOUND_MAX_PAGE_SIZE", "0", /`TAILBOUND_MAX_PAGE_SIZE` must be a whole number from 1/],
  ["TAILBOUND_LOG_LEVEL", "loud", /one of debug, info/],
  ["DATABASE_URL", "mysql://u:hunter2@h/d", /^(?!.*hunter2).*must have the form/],
  ["DATABASE_URL", "postgres://h/d?schema=other", /no schema but `public`/],
])("%s=%s is refused by name", (name, value, message) => {
  expect(() => readSettings({ [name]: value })).toThrow(message);
});

test("an empty setting counts as unset, and Prisma's usual address is taken", () => {
  expect(readSettings({ PORT: "", HOST: " ", DATABASE_URL: "postgresql://u:p@h/d?schema=public" })).toMatchObject({
    port: 4000,
    host: "127.0.0.1",
    databaseUrl: "postgresql://u:p@h/d?schema=public",
  });
});
