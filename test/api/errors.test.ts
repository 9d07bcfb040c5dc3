import { once } from "node:events";
import { request } from "node:http";
import { json } from "node:stream/consumers";
import { serverAudits } from "graphql-http";
import { mockDeep } from "jest-mock-extended";
import { pino } from "pino";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { DEFAULT_API_LIMITS as limits } from "../../src/api/limits/limits.js";
import { startServer } from "../../src/api/server.js";
import { type Control, ServiceError } from "../../src/control/index.js";
import { apiClient } from "../support/api-client.js";
import { openSocket } from "../support/api-socket.js";
import { startApi, type TestApi } from "../support/test-api.js";
import { triangle } from "./fixtures.js";

let api: TestApi;
beforeAll(async () => void (api = await startApi()));
afterAll(() => api.stop());

describe("a fault below the API", () => {
  const LEAK = "SELECT secret FROM tokens";

  async function failingWith(error: Error) {
    const control = mockDeep<Control>();
    control.tokens.authenticate.mockResolvedValue({ name: "t", role: "ADMIN", topologies: ["t"], expiresAt: null });
    control.for.mockReturnValue(control);
    control.topologies.byNames.mockRejectedValue(error);
    control.topologies.page.mockRejectedValue(error);
    control.obstacle.mockResolvedValue({ reason: "The database cannot be reached." });
    const logs: string[] = [];
    const log = pino({}, { write: (line) => logs.push(line) });
    const server = await startServer({ control, host: "127.0.0.1", port: 0, limits, drainSeconds: 5, log });
    onTestFinished(() => server.drain());

    const client = apiClient(`${server.origin}/graphql`, "any");
    const socket = await openSocket(client);
    const query = '{ topology(name: "t") { name } }';
    const answers: any[] = [
      await client.request(query),
      await socket.request(query),
      await socket.request('subscription { decisionMade(topology: "t") { id } }'),
      await (await client.get("/ledger?topology=t")).json(),
    ];
    control.tokens.authenticate.mockRejectedValueOnce(error).mockRejectedValueOnce(error);
    answers.push(await client.request(query), await socket.request(query));
    expect(JSON.stringify(answers)).not.toMatch(/SELECT|\.ts:|stack/);
    return { client, logs, errors: answers.map(({ errors }) => errors[0]) };
  }

  test("is masked on every transport, and logged under the id that the client gets", async () => {
    const { errors, logs } = await failingWith(new Error(LEAK));
    for (const { extensions } of errors) {
      expect(extensions).toMatchObject({ code: "INTERNAL_SERVER_ERROR", retryable: false });
      expect(logs.find((line) => line.includes(extensions.errorId))).toContain(LEAK);
    }
  });

  test("is retryable where the database is away, and fails /readyz but not /healthz or /metrics", async () => {
    const { errors, client } = await failingWith(new ServiceError("Away.", "UNAVAILABLE", { cause: new Error(LEAK) }));
    for (const { extensions } of errors) expect(extensions).toEqual({ code: "UNAVAILABLE", retryable: true });
    expect((await client.get("/readyz")).status).toBe(503);
    expect((await client.get("/healthz")).status).toBe(200);
    expect(await (await client.get("/metrics")).text()).toContain("tailbound_topologies_readable 0");
  });

  test("names the limit where a queue is full", async () => {
    const { errors } = await failingWith(new ServiceError("Full.", "QUEUE_FULL"));
    expect(errors[0].extensions).toEqual({ code: "QUEUE_FULL", limit: "queuedRequests", retryable: true });
  });
});

test.each([
  ['topology(name: "a\\u0000") { name }', ["name"]],
  ['topology(name: "t") { decisions(actor: "\\u0000") { totalCount } }', ["actor"]],
  ['topology(name: "t") { margins(belowShare: 1e999) { totalCount } }', ["belowShare"]],
  ['topology(name: "t") { asOf(time: "0000-01-01T00:00:00Z") { name } }', ["time"]],
])("%s names the argument that nothing could store", async (fields, field) => {
  await triangle(api, "t").catch(() => {});
  expect((await api.request(`{ ${fields} }`)).errors).toMatchObject([{ extensions: { code: "INVALID_INPUT", field } }]);
});

test("the literal 1e999 in a mutation is a user error", async () => {
  const { slaTargetCreate } = await api.data(`mutation {
    slaTargetCreate(input: { name: "s", sla: { maxDelay: "1s", violationProbability: 1e999 } }) { userErrors { field } } }`);
  expect(slaTargetCreate.userErrors).toEqual([{ field: ["sla", "violationProbability"] }]);
});

test("a subscription over HTTP, a null for a required argument and a broken body are the client's faults", async () => {
  const subscription = await api.request('subscription { decisionMade(topology: "t") { id } }');
  expect(subscription).toMatchObject({ status: 400, errors: [{ message: expect.stringContaining("WebSocket") }] });
  const nulled = await api.request('query ($name: String = "t") { topology(name: $name) { name } }', { name: null });
  expect(nulled.errors).toMatchObject([{ extensions: { code: "BAD_USER_INPUT" } }]);

  const headers = { authorization: `Bearer ${api.token}`, "content-type": "application/json" };
  for (const body of ["{", "null", "[]", '{"query": 1}']) {
    const response = await fetch(api.url, { method: "POST", headers, body });
    expect(await response.json()).toMatchObject({ errors: [{ extensions: { code: "BAD_REQUEST" } }] });
  }
});

test("a client that offers an upgrade to HTTP/2, as Java's does, is answered in HTTP/1.1", async () => {
  const headers = {
    authorization: `Bearer ${api.token}`,
    "content-type": "application/json",
    connection: "Upgrade",
    upgrade: "h2c",
  };
  const sent = request(api.url, { method: "POST", headers }).end('{"query": "{ me { name } }"}');
  const [response] = await once(sent, "response");
  expect(await json(response)).toEqual({ data: { me: { name: "admin" } } });
});

describe("GraphQL over HTTP", () => {
  const fetchFn = (url: string, init: RequestInit = {}) =>
    fetch(url, { ...init, headers: { ...init.headers, authorization: `Bearer ${api.token}` } });
  const audits = serverAudits({ url: () => api.url, fetchFn }).filter(({ name }) => name.startsWith("MUST"));
  test.each(audits)("$name", async ({ fn }) => expect(await fn()).toMatchObject({ status: "ok" }));
});
