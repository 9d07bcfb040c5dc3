import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { mutationText } from "../support/api-client.js";
import { EQUIPPED_LINKS } from "../support/equipped-network.js";
import { startApi, type TestApi } from "../support/test-api.js";
import { burst, LINKS, POISSON_NETWORK as network, ROUTED, SLA, triangle } from "./fixtures.js";
import { selectAll } from "./select-all.js";

const SCALE = Number(process.env.TAILBOUND_PROPERTY_SCALE ?? 1);
const seed = Number(process.env.TAILBOUND_PROPERTY_SEED ?? 1);

let api: TestApi;
beforeAll(async () => {
  api = await startApi();
  await api.mutate("slaTargetCreate", { name: "s", sla: SLA });
  await (await triangle(api, "t")).admit(burst("f", { ...ROUTED, sla: null, slaTarget: "s" }));
});
afterAll(() => api.stop());

const ODD_TEXT = [
  "",
  " ",
  "\0",
  "\ud800",
  "__proto__",
  "'; --",
  "%",
  "\\",
  "é😀",
  "x".repeat(5000),
  "t",
  "f",
  "a",
  "ac",
];
const ODD_NUMBERS = [0, -1, 1, 0.5, 1e-15, 5e-324, 1e308, 2 ** 31 - 1, -(2 ** 31), 2 ** 53];
const UNITS = ["", "bps", "Tbps", "B", "b", "GB", "s", "ns", "d"];

/** Mostly of the same type as the original, so that it gets past GraphQL's own checks. */
function replacementsFor(original: unknown): fc.Arbitrary<unknown> {
  const number = fc.oneof(fc.constantFrom(...ODD_NUMBERS), fc.nat(70));
  const unit = typeof original === "string" ? /^[\d.]+([a-z]+)$/i.exec(original)?.[1] : undefined;
  const quantity = fc.tuple(number, fc.constantFrom(...UNITS, ...UNITS.map(() => unit))).map((parts) => parts.join(""));
  let alike: fc.Arbitrary<unknown> = fc.constant({});
  if (typeof original === "string") alike = unit ? quantity : fc.constantFrom(...ODD_TEXT);
  if (typeof original === "number") alike = number;
  if (typeof original === "boolean") alike = fc.boolean();
  if (Array.isArray(original)) alike = fc.constantFrom([], [...original, ...original], original.toReversed());
  return fc.oneof({ arbitrary: alike, weight: 8 }, fc.constant(null), fc.jsonValue({ maxDepth: 1 }));
}

function placesIn(value: any, path: string[] = []): [string[], unknown][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(
    ([key, member]) => [[[...path, key], member], ...placesIn(member, [...path, key])] as any,
  );
}

/** A valid value with one part of it replaced. */
function damaged(valid: object): fc.Arbitrary<object> {
  return fc.constantFrom(...placesIn(valid)).chain(([path, original]) =>
    replacementsFor(original).map((replacement) => {
      const copy: any = JSON.parse(JSON.stringify(valid));
      path.slice(0, -1).reduce((parent, key) => parent[key], copy)[path.at(-1)!] = replacement;
      return copy;
    }),
  );
}

const write = { topology: "t", dryRun: true };
const tail = { prefactor: 1, scale: "1kb", growthTime: "1s" };
const markov = {
  amounts: ["0b", "1kb"],
  transitions: [
    [0.5, 0.5],
    [0.5, 0.5],
  ],
};
const sla = { ...SLA, violationProbability: 1e-6, guarantee: "OVER_HORIZON", horizon: "1d", maxMeanDelay: "1s" };
const link = { ...LINKS[0], scheduler: "WFQ", weights: [1, 2], buffer: "1MB", latency: "1us", service: { ebl: tail } };
const flow = burst("g", {
  ...ROUTED,
  avoidLinks: ["ab"],
  maxPaths: 2,
  sources: 2,
  trafficClass: 0,
  correlationGroup: "c",
  sla,
});
const equipped = [
  { ...EQUIPPED_LINKS[0], ...LINKS[1], regulator: "PER_FLOW" },
  { ...LINKS[2], scheduler: "PRIORITY", classes: [{ trafficClass: 0, idleSlope: "5Mbps" }] },
];
const multicast = burst("m", {
  path: null,
  paths: [["ac"], ["ab", "bc"]],
  packetSize: "1000B",
  minPacketSize: "64B",
  sla: { ...SLA, maxJitter: "20ms" },
});
const change = `change { ${selectAll("Change")} }`;
const decision = `decision { ${selectAll("Decision")} }`;
const mutation = (name: string, input: object, fields = "") => [name, mutationText(name, fields), { input }] as const;

const CASES = [
  mutation("topologyCreate", { name: "t", links: [link], nodes: [{ name: "a", latitude: 1, longitude: 2 }] }),
  mutation(
    "topologyUpdate",
    { ...write, changeLinks: [link], removeNodes: ["b"], policy: { methods: ["TFA"] } },
    change,
  ),
  mutation("topologyUpdate", { ...write, changeLinks: equipped }, change),
  mutation("flowAdmit", { ...write, flow: multicast }, decision),
  [
    "analyze with equipment",
    `query ($network: NetworkInput!) { analyze(network: $network) { ${selectAll("Analysis")} } }`,
    { network: { links: [LINKS[0], ...equipped], flows: [multicast] } },
  ],
  mutation("linkReport", { ...write, links: [{ link: "ac", down: true, rate: "1Mbps" }] }, change),
  mutation("flowAdmit", { ...write, flow, idempotencyKey: "k" }, decision),
  mutation(
    "flowUpdate",
    { ...write, flow: burst("f", { traffic: { slotted: { slot: "1ms", markov } }, sla }) },
    decision,
  ),
  mutation("flowGroupAdmit", { ...write, flows: [burst("g", { traffic: { ebb: { rate: "1kbps", tail } }, sla })] }),
  mutation("flowRelease", { ...write, flow: "f", expectedRevision: 2 }, change),
  mutation("slaTargetUpdate", { name: "s", sla, dryRun: true, expectedRevision: 1 }),
  mutation("tokenCreate", { name: "n", role: "VIEWER", topologies: ["t"], expiresAt: "2999-01-01T00:00:00Z" }),
  [
    "analyze",
    `query ($network: NetworkInput!) { analyze(network: $network) { ${selectAll("Analysis")} } }`,
    { network },
  ],
  [
    "reads",
    `query ($name: String!, $id: ID!, $first: Int, $after: String, $n: Int!, $p: Float, $below: Duration, $time: DateTime) {
      decision(id: $id) { id }
      topology(name: "t") {
        flow(name: $name) { marginHistory(last: $first) { revision } }
        links(first: $first, after: $after) { nodes { status(violationProbability: $p) { delaySeconds } } }
        margins(first: $first, after: $after, link: $name, below: $below, belowShare: $p) { totalCount }
        decisions(first: $first, after: $after, flow: $name, since: $time) { totalCount }
        ledger(first: $first, after: $after, link: $name, until: $time) { totalCount }
        ledgerEntry(sequence: $n) { hash }
        ledgerVerification(knownHash: $name) { valid }
        asOf(revision: $n) { name }
      } }`,
    { name: "f", id: "i", first: 2, after: "YWZ0ZXI6MQ", n: 1, p: 0.5, below: "1s", time: "2000-01-01T00:00:00Z" },
  ],
] as const;

test.each(CASES)("%s with a damaged input gives a result or names the caller's fault", async (_, query, valid) => {
  const callersFaults = ["BAD_USER_INPUT", "INVALID_INPUT", "NOT_FOUND", "LIMIT_EXCEEDED"];
  const property = fc.asyncProperty(damaged(valid), async (variables) => {
    const { errors = [] } = await api.request(query, variables);
    const others = errors.filter(({ extensions }) => !callersFaults.includes(extensions.code));
    expect(
      others,
      api.logs.findLast((line) => line.includes("Internal error")),
    ).toEqual([]);
  });
  await fc.assert(property, { seed, numRuns: 40 * SCALE, endOnFailure: true });
});
