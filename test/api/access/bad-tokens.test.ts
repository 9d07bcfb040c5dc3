import { expect, onTestFinished, test, vi } from "vitest";
import { BadTokens } from "../../../src/api/access/bad-tokens.js";
import { apiClient } from "../../support/api-client.js";
import { openSocket } from "../../support/api-socket.js";
import { startApi } from "../../support/test-api.js";

test("ten mistakes are answered at once, more ever later up to two seconds, and time forgives them", async () => {
  let nowMs = 0;
  const delays: number[] = [];
  const badTokens = new BadTokens(
    () => nowMs,
    async (ms) => delays.push(ms),
  );
  for (let count = 0; count < 32; count++) await badTokens.slow();
  nowMs = 30_000;
  await badTokens.slow();
  expect(delays).toEqual([...Array.from({ length: 20 }, (_, n) => 100 * (n + 1)), 2000, 2000]);
});

test("no more than a thousand answers are held", () => {
  const pause = vi.fn(() => new Promise(() => {}));
  const badTokens = new BadTokens(() => 0, pause);
  for (let count = 0; count < 5000; count++) void badTokens.slow();
  expect(pause).toHaveBeenCalledTimes(1000);
});

test("bad tokens are held and counted on both transports, and good ones pass them", async () => {
  const api = await startApi();
  onTestFinished(() => api.stop());
  const [good, bad] = [await api.as("VIEWER"), apiClient(api.url, "guess")];
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  const slow = vi.spyOn(BadTokens.prototype, "slow").mockReturnValue(released);
  onTestFinished(() => slow.mockRestore());
  const guesses = [bad.request("{ __typename }"), openSocket(bad)];
  await vi.waitUntil(() => slow.mock.calls.length === 2, 30_000);

  for (const client of [api, good]) expect((await client.request("{ __typename }")).status).toBe(200);
  release();
  expect((await Promise.all(guesses))[0]).toMatchObject({ status: 401 });
  await good.request("{ absent }");
  await (await openSocket(good)).request("{ absent }");
  await good.get("/ledger?topology=t");
  const metrics = await (await api.get("/metrics")).text();
  const counts = { UNAUTHENTICATED: 2, GRAPHQL_VALIDATION_FAILED: 2, FORBIDDEN: 1, QUEUE_FULL: 0 };
  for (const [code, count] of Object.entries(counts))
    expect(metrics).toContain(`tailbound_errors_total{code="${code}"} ${count}\n`);
});

test.each([
  ["x", true],
  ["x".repeat(40), true],
  ["9f2c41d07be35a68c1e04d97f3b2a856", false],
])("the admin token %s works, with a warning: %s", async (secret, warns) => {
  const api = await startApi({ TAILBOUND_ADMIN_TOKEN: secret });
  onTestFinished(() => api.stop());
  expect((await api.data("{ me { name } }")).me.name).toBe("admin");
  expect(api.logs.some((line) => line.includes("TAILBOUND_ADMIN_TOKEN"))).toBe(warns);
});
