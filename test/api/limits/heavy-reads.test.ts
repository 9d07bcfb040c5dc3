import { expect, onTestFinished, test, vi } from "vitest";
import { ThreadPool } from "../../../src/control/worker/thread-pool.js";
import type { ApiClient } from "../../support/api-client.js";
import { openSocket } from "../../support/api-socket.js";
import { startApi } from "../../support/test-api.js";
import { burst, POISSON_NETWORK, triangle } from "../fixtures.js";

const ENDLESS =
  'query ($network: NetworkInput!) { simulate(network: $network, flow: "f", options: { maxEvents: 200000000 }) { seed } }';
const variables = { network: POISSON_NETWORK };

async function apiWith(env: Record<string, string>) {
  const api = await startApi(env);
  onTestFinished(() => api.stop());
  return api;
}

/** Each starts a simulation, and returns the way to leave it. */
const WAYS: Record<string, (client: ApiClient) => Promise<() => void>> = {
  async "drops its HTTP request"({ url, token }) {
    const leaving = new AbortController();
    const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
    fetch(url, {
      method: "POST",
      headers,
      body: JSON.stringify({ query: ENDLESS, variables }),
      signal: leaving.signal,
    }).catch(() => {});
    return () => leaving.abort();
  },
  async "drops its socket"(client) {
    const { socket, start } = await openSocket(client);
    start(ENDLESS, variables);
    return () => socket.terminate();
  },
  async "cancels it on its socket"(client) {
    const { socket, start } = await openSocket(client);
    start(ENDLESS, variables);
    return () => socket.send(JSON.stringify({ type: "complete", id: "1" }));
  },
};

test.each(Object.keys(WAYS))("a simulation's thread is ended when its client %s", async (way) => {
  const api = await apiWith({});
  const jobs = vi.spyOn(ThreadPool.prototype, "runOnInput");
  onTestFinished(() => jobs.mockRestore());
  const leave = await WAYS[way](api);
  await vi.waitUntil(() => jobs.mock.calls.length > 0, 30_000);
  leave();

  await expect(jobs.mock.results[0].value).rejects.toThrow("The client has left.");
  const metrics = await (await api.get("/metrics")).text();
  expect(metrics).toContain("tailbound_worker_threads 0");
  expect(metrics).toContain('tailbound_errors_total{code="UNAVAILABLE"} 0');
});

test("one client's simulations hold up neither an admission nor another client's verification", async () => {
  const api = await apiWith({ TAILBOUND_MAX_WORKERS: "2" });
  const { admit, read } = await triangle(api);
  const greedy = await openSocket(await api.as("VIEWER"));
  for (let count = 0; count < 5; count++) greedy.start(ENDLESS, variables);
  await greedy.request("{ __typename }");

  expect((await admit(burst("f"))).verdict).toBe("ADMITTED");
  expect(await read("ledgerVerification { valid }")).toEqual({ ledgerVerification: { valid: true } });
  expect(greedy.messages.filter(({ id }) => Number(id) <= 5)).toEqual([]);
  greedy.socket.terminate();
});

test("readSeconds ends a read that runs, and one that waits", async () => {
  const api = await apiWith({ TAILBOUND_MAX_WORKERS: "1", TAILBOUND_MAX_READ_SECONDS: "1" });
  const answers = await Promise.all([api.request(ENDLESS, variables), api.request(ENDLESS, variables)]);
  for (const { errors } of answers)
    expect(errors).toMatchObject([{ extensions: { code: "DEADLINE_EXCEEDED", limit: "readSeconds" } }]);
});
