import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { DEFAULT_API_LIMITS } from "../../../src/api/limits/limits.js";
import { LargeResults, Meter } from "../../../src/api/limits/meter.js";
import { openSocket } from "../../support/api-socket.js";
import { startApi, type TestApi } from "../../support/test-api.js";
import { burst, firstEvent } from "../fixtures.js";

const links = Array.from({ length: 100 }, (_, n) => ({ name: `l${n}`, rate: "1Gbps" }));
const long = burst("long", { path: links.map(({ name }) => name), sla: { maxDelay: "1s", violationProbability: 0 } });
const aliases = (count: number, field: string) => Array.from({ length: count }, (_, n) => `a${n}: ${field}`).join(" ");
const nested = (times: number) => `${"flows(first: 1) { nodes { path { ".repeat(times)} name ${"} } }".repeat(times)}`;
const onTopology = (fields: string) => `{ topology(name: "t") { ${fields} } }`;

let api: TestApi;
beforeAll(async () => {
  api = await startApi({ TAILBOUND_MAX_QUERY_COST: "6000" });
  await api.mutate("topologyCreate", { name: "t", links });
  await api.mutate("flowAdmit", { topology: "t", flow: long });
});
afterAll(() => api.stop());

describe.each(["HTTP", "WebSocket"])("over %s", (transport) => {
  const request = async (query: string) => (transport === "HTTP" ? api : await openSocket(api)).request(query);

  test.each([
    ["paths within paths", nested(3)],
    ["the hops of an analysis", `flow(name: "long") { analysis { ${aliases(70, "hops { link __typename }")} } }`],
    ["lists of names", `ledger(first: 2) { nodes { ${aliases(90, "linkNames")} } }`],
    [
      "fields that may each be null",
      aliases(3, `flow(name: "long") { ...Hops }`).replaceAll(
        "...Hops",
        `analysis { ${aliases(30, "hops { link __typename }")} }`,
      ),
    ],
    ["long texts", `ledgerEntry(sequence: 1) { ${aliases(90, "text")} }`],
    ["JSON values", `ledgerEntry(sequence: 1) { ${aliases(90, "effect")} }`],
    ["a long alias", `flow(name: "long") { path { ${"a".repeat(20_000)}: name } }`],
  ])("%s count for what they really hold", async (_, fields) => {
    const { errors } = await request(onTopology(fields));
    expect(errors).toMatchObject([
      {
        message: expect.stringContaining("what was read"),
        extensions: { code: "LIMIT_EXCEEDED", limit: "queryCost" },
      },
    ]);
  });

  test("a long path can be read", async () => {
    const { data, errors } = await request(
      onTopology('flow(name: "long") { path { name rateBps } analysis { hops { link } } }'),
    );
    expect(errors).toBeUndefined();
    expect(data.topology.flow.path).toHaveLength(100);
    expect(data.topology.flow.analysis.hops).toHaveLength(100);
  });

  test("introspection cannot be multiplied by aliases", async () => {
    const { errors } = await request(`{ __schema { types { ${aliases(11, "fields { name }")} } } }`);
    expect(errors).toMatchObject([{ extensions: { limit: "queryAliases" } }]);
  });
});

test("a large network that is given may have all its analyses back", async () => {
  const flows = Array.from({ length: 1000 }, (_, n) => ({ ...long, name: `f${n}`, path: [`l${n % 100}`] }));
  const query =
    "query ($network: NetworkInput!) { analyze(network: $network) { flowName bounds { method delaySeconds proven } } }";
  expect((await api.data(query, { network: { links, flows } })).analyze).toHaveLength(1000);
});

test("each event of a subscription is counted by itself", async () => {
  const socket = await openSocket(api);
  const subscribe = (depth: number) =>
    socket.start(`subscription { decisionMade(topology: "t") { topology { ${nested(depth)} } } }`);
  const [cheap, dear] = [subscribe(2), subscribe(3)];
  const update = () => api.mutate("flowUpdate", { topology: "t", flow: { ...long, path: long.path.slice(0, 50) } });
  await update();

  expect((await firstEvent(dear, update)).errors?.[0].extensions.limit).toBe("queryCost");
  for (let count = 0; count < 4; count++) expect((await firstEvent(cheap, update)).errors).toBeUndefined();
});

test("large results share the server's memory until they are sent, and a small one always has room", async () => {
  const memory = new LargeResults(10_000_000);
  const leaving = new AbortController();
  const charge = (megabytes: number, signal = new AbortController().signal) =>
    new Meter(DEFAULT_API_LIMITS, memory, signal).charge(megabytes * 5000, { fieldNodes: [] } as never);

  await charge(9.5, leaving.signal);
  expect(charge(1)).toBeUndefined();
  await expect(charge(3)).rejects.toThrow(/Try again/);
  leaving.abort();
  await expect(charge(11)).rejects.toThrow(/over half of the heap/);
  await charge(3);
  expect(memory.heldBytes).toBe(3_000_000);
});

test("the event loop gets a turn between the slices of large results", async () => {
  const results = new LargeResults();
  const order: string[] = [];
  const slices = [1, 2, 3].map((n) => results.turn(5000).then(() => order.push(`slice ${n}`)));
  setImmediate(() => order.push("another request"));
  await Promise.all(slices);
  expect(order).toEqual(["slice 1", "another request", "slice 2", "slice 3"]);
});
