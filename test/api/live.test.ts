import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { openSocket } from "../support/api-socket.js";
import { rewindPoint } from "../support/rewind.js";
import { startApi, type TestApi } from "../support/test-api.js";
import { burst, firstEvent, triangle } from "./fixtures.js";

let api: TestApi;
beforeAll(async () => void (api = await startApi({ TAILBOUND_MAX_SOCKET_BACKLOG_BYTES: "100000" })));
afterAll(() => api.stop());

const TINY = { traffic: { tokenBucket: { rate: "1kbps", burst: "1kb" } }, sla: null };

test("decisions and margin changes reach a client of another server", async () => {
  const other = await startApi({ DATABASE_URL: api.databaseUrl });
  onTestFinished(() => other.stop());
  const { admit, topology } = await triangle(api);
  await admit(burst("watched"));
  const socket = await openSocket(other);
  const decisions = socket.start(
    `subscription { decisionMade(topology: "${topology}") { verdict topology { name } } }`,
  );
  const margins = socket.start(`subscription { marginChanged(topology: "${topology}") { flowName marginSeconds } }`);

  expect((await firstEvent(decisions, (n) => admit(burst(`tiny${n}`, TINY)))).data).toEqual({
    decisionMade: { verdict: "ADMITTED", topology: { name: topology } },
  });
  await admit(burst("load", { sla: null }));
  let sample;
  do sample = (await margins()).data.marginChanged;
  while (sample.marginSeconds > 0.005);
  expect(sample.flowName).toBe("watched");
});

test("a subscriber that stops reading is not cut off, and later gets every decision in order", async () => {
  const { admit, change, topology } = await triangle(api);
  const { socket, start, messages } = await openSocket(api);
  const copies = Array.from({ length: 4 }, (_, n) => `copy${n}: entry { text }`).join(" ");
  const next = start(`subscription { decisionMade(topology: "${topology}") { flowName ${copies} } }`);
  await firstEvent(next, (n) => admit(burst(`first${n}`, TINY)));

  // Each event holds its whole group's entry four times, which in all is more than the kernel's buffers take.
  socket.pause();
  const names = Array.from({ length: 80 }, (_, n) => `f${n}`);
  await change("flowGroupAdmit", { flows: names.map((name) => burst(name, TINY)) });
  await admit(burst("last", TINY));
  socket.resume();

  const received = () => messages.map(({ payload }) => payload?.data.decisionMade.flowName).slice(-81);
  await vi.waitFor(() => expect(received()).toEqual([...names, "last"]), 60_000);
});

test("a client that keeps asking and never reads is cut off", async () => {
  const { socket, closed } = await openSocket(api);
  socket.on("error", () => {}).pause();
  const ping = JSON.stringify({ type: "ping", payload: { padding: "x".repeat(1_000_000) } });
  await vi.waitUntil(() => (socket.send(ping), socket.readyState !== socket.OPEN), { timeout: 60_000, interval: 20 });
  await expect(closed.catch(() => ({ code: 1006 }))).resolves.toMatchObject({ code: 1006 });
});

test("a subscription ends with an error when the database loses what it has sent", async () => {
  const own = await startApi();
  onTestFinished(() => own.stop());
  const { admit, topology } = await triangle(own);
  const rewind = await rewindPoint(own.databaseUrl);
  const socket = await openSocket(own);
  await firstEvent(socket.start(`subscription { decisionMade(topology: "${topology}") { id } }`), (n) =>
    admit(burst(`f${n}`)),
  );
  await rewind();

  const end = await vi.waitUntil(() => socket.messages.find(({ type }) => type === "error"), 30_000);
  expect(end.payload).toMatchObject([
    { message: expect.stringContaining("lost entries"), extensions: { code: "UNAVAILABLE", retryable: true } },
  ]);
});

test("metrics count decisions, have no label for a flow, and hold all that the example alerts read", async () => {
  const own = await startApi();
  onTestFinished(() => own.stop());
  const { admit } = await triangle(own, 'a "quoted" name');
  for (const name of ["flow-1", "flow-2", "flow-3"]) await admit(burst(name, name === "flow-3" ? { sla: null } : {}));
  const text = await (await own.get("/metrics")).text();

  expect(text).toContain('tailbound_decisions_total{verdict="ADMITTED",reason="ALL_SLAS_MET"} 2');
  expect(text).toContain('tailbound_decisions_total{verdict="REJECTED",reason="WOULD_BREAK_OTHERS"} 1');
  expect(text).toContain('tailbound_topology_highest_link_load_ratio{topology="a \\"quoted\\" name"} 0.2');
  expect(text).not.toContain("flow-");
  expect(text.split("\n").filter((line) => !/^(#|tailbound_|$)/.test(line))).toEqual([]);
  for (const name of readFileSync("deploy/alerts.yml", "utf8").match(/tailbound_\w+/g)!) {
    expect(text).toContain(`# TYPE ${name} `);
  }
});

test("GraphiQL is served from here alone, to a browser at /graphql, and opens on an example that works", async () => {
  const page = await fetch(api.url, { headers: { accept: "text/html" } });
  expect(page.url).toBe(`${api.origin}/graphiql/`);
  expect(page.headers.get("content-security-policy")).toContain("default-src 'none'; script-src 'self';");
  expect(await page.text()).not.toMatch(/https?:/);
  expect((await api.get("/graphiql/..%2fcli/main.js")).ok).toBe(false);

  const { analyze } = await api.data(readFileSync("src/graphiql/example.graphql", "utf8"));
  expect(analyze).toMatchObject([{ meetsSla: true }]);
});
