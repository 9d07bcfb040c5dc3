import { getIntrospectionQuery } from "graphql";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { DEFAULT_API_LIMITS } from "../../../src/api/limits/limits.js";
import { RateLimiter } from "../../../src/api/limits/rate-limiter.js";
import { EventIterator } from "../../../src/control/use-cases/events.js";
import { openSocket } from "../../support/api-socket.js";
import { startApi, type TestApi } from "../../support/test-api.js";
import { burst, LINKS, POISSON_NETWORK, triangle } from "../fixtures.js";

let api: TestApi;
beforeAll(async () => void (api = await startApi({ TAILBOUND_MAX_REQUEST_FLOWS: "2" })));
afterAll(() => api.stop());

async function apiWith(env: Record<string, string>) {
  const own = await startApi(env);
  onTestFinished(() => own.stop());
  return own;
}

const times = (count: number, text: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => text(n)).join(" ");
const onTopology = (fields: string) => `{ topology(name: "t") { ${fields} } }`;
const chainOfFragments = (count: number, body: (next: string) => string) =>
  `${onTopology("...F0")} ${times(count, (n) => `fragment F${n} on Topology { ${body(`...F${n + 1}`)} }`)} fragment F${count} on Topology { name }`;

const OVER: [string, string, string, object?][] = [
  ["queryDepth", "nested fields", onTopology(`${"asOf { ".repeat(20)} name ${"}".repeat(20)}`)],
  ["queryDepth", "nested fragments", chainOfFragments(25, (next) => `asOf { ${next} }`)],
  ["queryDepth", "nested lists", `{ topology(name: ${"[".repeat(50_000)}) { name } }`],
  ["queryTokens", "a long list", `{ topology(name: [${"1 ".repeat(200_000)}]) { name } }`],
  ["queryTokens", "comments", `${"#\n".repeat(200_001)}{ __typename }`],
  ["querySelections", "many fields", `{ ${times(2001, (n) => `f${n}`)} }`],
  ["querySelections", "many directives", `{ me ${"@skip ".repeat(2001)} { name } }`],
  ["queryRepeats", "one field again and again", `{ ${"__typename ".repeat(21)} }`],
  ["queryRepeats", "fragments that double", chainOfFragments(40, (next) => `${next} ${next}`)],
  ["queryAliases", "aliases", `{ ${times(101, (n) => `a${n}: __typename`)} }`],
  [
    "queryCost",
    "pages within pages",
    onTopology("links(first: 1000) { nodes { flows(first: 1000) { nodes { name } } } }"),
  ],
  ["queryCost", "a simulation for each flow", onTopology("flows { nodes { simulation { seed } } }")],
  ["pageSize", "a literal", "{ topologies(first: 1001) { totalCount } }"],
  ["pageSize", "a variable", "query ($n: Int) { topologies(first: $n) { totalCount } }", { n: 1001 }],
  ["pageSize", "a default", "query ($n: Int = 1001) { ... { topologies(first: $n) { totalCount } } }"],
  [
    "requestFlows",
    "a network",
    "query ($network: NetworkInput!) { analyze(network: $network) { meetsSla } }",
    { network: { links: LINKS, flows: ["x", "y", "z"].map((name) => burst(name)) } },
  ],
  [
    "requestFlows",
    "one name again and again",
    'query ($network: NetworkInput!) { analyze(network: $network, flows: ["f", "f", "f"]) { meetsSla } }',
    { network: POISSON_NETWORK },
  ],
];

describe.each(["HTTP", "WebSocket"])("over %s", (transport) => {
  const connect = async (to = api) => (transport === "HTTP" ? to : openSocket(to));

  test.each(OVER)("%s refuses %s", async (limit, _, query, variables) => {
    const { data, errors } = await (await connect()).request(query, variables);
    expect(data ?? null).toBeNull();
    expect(errors).toMatchObject([
      { message: expect.stringContaining(limit), extensions: { code: "LIMIT_EXCEEDED", limit, retryable: false } },
    ]);
  });

  test("introspection and a full page of flows with their bounds are within the limits", async () => {
    const client = await connect();
    expect((await client.request(getIntrospectionQuery())).errors).toBeUndefined();
    const flows =
      "flows(first: 1000) { nodes { path { name } analysis { bounds { method proven delaySeconds note } } } }";
    expect((await client.request(onTopology(flows))).errors).toBeUndefined();
  });

  test.each([
    ["{", "GRAPHQL_PARSE_FAILED"],
    ["{ absent }", "GRAPHQL_VALIDATION_FAILED"],
    ["{ ...A } fragment A on Query { ...A }", "GRAPHQL_VALIDATION_FAILED"],
    ["query A { __typename } query B { __typename }", "OPERATION_RESOLUTION_FAILURE"],
    ["query ($name: String!) { topology(name: $name) { name } }", "BAD_USER_INPUT"],
    ["{ topologies(first: -1) { totalCount } }", "INVALID_INPUT"],
    ['{ topologies(after: "nonsense") { totalCount } }', "INVALID_INPUT"],
  ])("%s is refused as %s", async (query, code) => {
    expect((await (await connect()).request(query)).errors).toMatchObject([{ extensions: { code } }]);
  });

  test("requestsPerSecond refuses one token for a while, and no other", async () => {
    const slow = await apiWith({ TAILBOUND_MAX_REQUESTS_PER_SECOND: "2" });
    const [other, client] = [await slow.as("VIEWER"), await connect(slow)];
    const answers = await Promise.all(Array.from({ length: 30 }, () => client.request("{ __typename }")));
    expect(answers.flatMap(({ errors }) => errors ?? [])[0].extensions).toMatchObject({
      code: "RATE_LIMITED",
      limit: "requestsPerSecond",
      retryable: true,
    });
    expect((await other.request("{ __typename }")).status).toBe(200);
  });
});

test("a query in an address is held to the same limits", async () => {
  const response = await api.get(`/graphql?${new URLSearchParams({ query: `{ ${"__typename ".repeat(21)} }` })}`);
  expect(await response.json()).toMatchObject({ errors: [{ extensions: { limit: "queryRepeats" } }] });
});

test("bodyBytes refuses a request and a message", async () => {
  const padding = { padding: "x".repeat(DEFAULT_API_LIMITS.bodyBytes) };
  expect(await api.request("{ __typename }", padding)).toMatchObject({
    status: 413,
    errors: [{ extensions: { limit: "bodyBytes" } }],
  });
  const socket = await openSocket(api);
  socket.start("{ __typename }", padding);
  expect(await socket.closed).toEqual({ code: 1009, reason: expect.stringContaining("bodyBytes") });
});

test("socketsPerToken and operationsPerSocket count only what is open", async () => {
  const small = await apiWith({ TAILBOUND_MAX_SOCKETS_PER_TOKEN: "1", TAILBOUND_MAX_OPERATIONS_PER_SOCKET: "1" });
  const { topology } = await triangle(small);
  const first = await openSocket(small);
  expect((await (await openSocket(small)).closed).reason).toContain("socketsPerToken");
  expect((await first.request("{ __typename }")).errors).toBeUndefined();
  first.start(`subscription { decisionMade(topology: "${topology}") { id } }`);
  expect((await first.request("{ __typename }")).errors![0].extensions.limit).toBe("operationsPerSocket");

  first.socket.close();
  await vi.waitFor(
    async () => expect((await openSocket(small)).messages).toEqual([{ type: "connection_ack" }]),
    30_000,
  );
});

test("a subscription whose id is used again still counts, and ends with its socket", async () => {
  const small = await apiWith({ TAILBOUND_MAX_OPERATIONS_PER_SOCKET: "2" });
  const { topology } = await triangle(small);
  const started = vi.spyOn(EventIterator.prototype, "next");
  const ended = vi.spyOn(EventIterator.prototype, "return");
  onTestFinished(() => void vi.restoreAllMocks());
  const { socket, request } = await openSocket(small);
  const subscribe = {
    type: "subscribe",
    payload: { query: `subscription { decisionMade(topology: "${topology}") { id } }` },
  };
  for (const message of [subscribe, { type: "complete" }, subscribe])
    socket.send(JSON.stringify({ id: "same", ...message }));
  await vi.waitUntil(() => new Set(started.mock.contexts).size === 2, 30_000);

  expect((await request("{ __typename }")).errors).toMatchObject([{ extensions: { limit: "operationsPerSocket" } }]);
  socket.close();
  await vi.waitFor(() => expect(new Set(ended.mock.contexts).size).toBe(2), 30_000);
});

test("analysisSeconds ends a long simulation, while other requests are answered", async () => {
  const hurried = await apiWith({ TAILBOUND_MAX_ANALYSIS_SECONDS: "1" });
  const long = hurried.request(
    `query ($network: NetworkInput!) { simulate(network: $network, flow: "f", options: { maxEvents: 200000000 }) { seed } }`,
    { network: POISSON_NETWORK },
  );
  expect(await Promise.race([long, hurried.get("/healthz")])).toBeInstanceOf(Response);
  expect((await long).errors).toMatchObject([{ extensions: { code: "DEADLINE_EXCEEDED", limit: "analysisSeconds" } }]);
});

test("a backbone of 754 nodes and 1800 links fits one request, written inline", async () => {
  const links = times(1800, (n) => {
    const ends = `from: "node ${n % 754}", to: "node ${(n + 1 + Math.floor(n / 754)) % 754}"`;
    return `{ name: "link ${n}", ${ends}, rate: "10Gbps", propagation: "1.2345ms" }`;
  });
  const nodes = times(754, (n) => `{ name: "node ${n}", latitude: 40.12345, longitude: -90.12345 }`);
  const { topologyCreate } =
    await api.data(`mutation { topologyCreate(input: { name: "big", links: [${links}], nodes: [${nodes}] }) {
    topology { links { totalCount } nodes { totalCount } } } }`);
  expect(topologyCreate.topology).toEqual({ links: { totalCount: 1800 }, nodes: { totalCount: 754 } });
});

test("the rate limiter allows one second's worth at once, and then the steady rate", () => {
  let nowMs = 0;
  const limiter = new RateLimiter({ ...DEFAULT_API_LIMITS, requestsPerSecond: 4 }, () => nowMs);
  const expectRoomFor = (count: number) => {
    for (let taken = 0; taken < count; taken++) limiter.take("t");
    expect(() => limiter.take("t")).toThrow(/requestsPerSecond/);
  };
  expectRoomFor(4);
  nowMs = 500;
  expectRoomFor(2);
  nowMs = 60_000;
  expectRoomFor(4);
});
