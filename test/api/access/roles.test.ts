import fastify from "fastify";
import { buildSchema, getNamedType, type GraphQLField, isObjectType } from "graphql";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { guardRoutes } from "../../../src/api/access/guard-routes.js";
import { guardSchema } from "../../../src/api/access/guard-schema.js";
import { schema } from "../../../src/api/schema.js";
import { type ApiClient, apiClient } from "../../support/api-client.js";
import { openSocket } from "../../support/api-socket.js";
import { startApi, type TestApi } from "../../support/test-api.js";
import { burst, POISSON_NETWORK as network, SLA, triangle } from "../fixtures.js";

const ROLES = ["VIEWER", "AUDITOR", "OPERATOR", "ADMIN"];
const topology = "absent";

/** For each root field: the least role, whether a token limited to other topologies may use it, and arguments. */
const ROOT_FIELDS: Record<string, [string, boolean, object?]> = {
  me: ["VIEWER", true],
  analyze: ["VIEWER", true, { network }],
  violationCurves: ["VIEWER", true, { network, flow: "absent" }],
  simulate: ["VIEWER", true, { network, flow: "absent" }],
  topologies: ["VIEWER", true],
  topology: ["VIEWER", false, { name: topology }],
  slaTarget: ["VIEWER", true, { name: "absent" }],
  slaTargets: ["VIEWER", true],
  decisionMade: ["VIEWER", false, { topology }],
  marginChanged: ["VIEWER", false, { topology }],
  decision: ["AUDITOR", true, { id: "absent" }],
  flowAdmit: ["OPERATOR", false, { input: { topology, flow: burst("f") } }],
  flowGroupAdmit: ["OPERATOR", false, { input: { topology, flows: [burst("f")] } }],
  flowUpdate: ["OPERATOR", false, { input: { topology, flow: burst("f") } }],
  flowRelease: ["OPERATOR", false, { input: { topology, flow: "f" } }],
  topologyCreate: ["ADMIN", false, { input: { name: "new", links: [] } }],
  topologyUpdate: ["ADMIN", false, { input: { topology } }],
  topologyRetire: ["ADMIN", false, { input: { topology } }],
  linkReport: ["ADMIN", false, { input: { topology, links: [] } }],
  snapshotsRebuild: ["ADMIN", false, { input: { topology } }],
  slaTargetCreate: ["ADMIN", false, { input: { name: "new", sla: SLA } }],
  slaTargetUpdate: ["ADMIN", false, { input: { name: "absent", sla: SLA } }],
  slaTargetRetire: ["ADMIN", false, { input: { name: "absent" } }],
  tokens: ["ADMIN", false],
  tokenCreate: ["ADMIN", false, { input: { name: "new", role: "VIEWER" } }],
  tokenRevoke: ["ADMIN", false, { input: { name: "absent" } }],
};

/** For each route: an address, and the least role, or null if it is public. */
const ROUTES: Record<string, [string, string | null]> = {
  "/graphql": ["/graphql?query={__typename}", "VIEWER"],
  "/metrics": ["/metrics", "VIEWER"],
  "/ledger": ["/ledger?topology=own", "AUDITOR"],
  "/ledger/verification": ["/ledger/verification?topology=own", "AUDITOR"],
  "/healthz": ["/healthz", null],
  "/readyz": ["/readyz", null],
  "/graphiql": ["/graphiql", null],
  "/graphiql/*": ["/graphiql/main.js", null],
  "/*": ["/absent.js", null],
};

const operations = (["query", "mutation", "subscription"] as const).flatMap((kind) =>
  Object.values(schema.getRootType(kind as any)!.getFields()).map((field) => ({ kind, field, name: field.name })),
);

function textOf(kind: string, { name, args, type }: GraphQLField<unknown, unknown>): string {
  const list = (items: string[]) => (items.length > 0 ? `(${items.join()})` : "");
  const variables = list(args.map((argument) => `$${argument.name}: ${argument.type}`));
  const given = list(args.map((argument) => `${argument.name}: $${argument.name}`));
  return `${kind} ${variables} { ${name} ${given} ${isObjectType(getNamedType(type)) ? "{ __typename }" : ""} }`;
}

let api: TestApi;
let limitedAdmin: ApiClient;
const clients: Record<string, ApiClient> = {};
beforeAll(async () => {
  api = await startApi();
  await triangle(api, "own");
  for (const role of ROLES) clients[role] = await api.as(role);
  limitedAdmin = await api.as("ADMIN", { topologies: ["own"] });
});
afterAll(() => api.stop());

const below = (role: string, least: string) => ROLES.indexOf(role) < ROLES.indexOf(least);

test("the tables here list every root field and route", () => {
  expect(operations.map(({ name }) => name).sort()).toEqual(Object.keys(ROOT_FIELDS).sort());
  expect([...api.routes].sort()).toEqual(Object.keys(ROUTES).sort());
});

describe.each(operations)("$name", ({ kind, field, name }) => {
  const text = textOf(kind, field);
  const [least, openToLimited, variables] = ROOT_FIELDS[name];

  async function expectAccess(client: ApiClient, allowed: boolean) {
    const transports = [await openSocket(client), ...(kind === "subscription" ? [] : [client])];
    for (const transport of transports) {
      const code = (await transport.request(text, variables)).errors?.[0].extensions.code;
      expect(allowed ? [undefined, "NOT_FOUND"] : ["FORBIDDEN"]).toContain(code);
    }
  }

  test.each(ROLES)("as %s", (role) => expectAccess(clients[role], !below(role, least)));
  test("as the admin of another topology", () => expectAccess(limitedAdmin, openToLimited));

  test.each([null, "wrong"])("with the token %s", async (token) => {
    const stranger = apiClient(api.url, token);
    expect(await stranger.request(text, variables)).toMatchObject({
      status: 401,
      errors: [{ extensions: { code: "UNAUTHENTICATED" } }],
    });
    const socket = await openSocket(stranger);
    socket.start(text, variables);
    expect((await socket.closed).code).toBe(4403);
    expect(socket.messages).toEqual([]);
  });
});

test.each(Object.values(ROUTES))("%s needs the role %s", async (address, least) => {
  const status = async (client: ApiClient) => {
    const response = await client.get(address);
    await response.arrayBuffer();
    return response.status;
  };
  const served = await status(api);
  expect([200, 302, 404]).toContain(served);
  expect(await status(apiClient(api.url, null))).toBe(least ? 401 : served);
  for (const role of ROLES) expect(await status(clients[role])).toBe(least && below(role, least) ? 403 : served);
});

test("a root field or a route that names no role stops the server from starting", () => {
  expect(() => guardSchema(buildSchema("type Query { forgotten: Int }"))).toThrow(/Query.forgotten/);
  const app = fastify();
  guardRoutes(app, {} as any);
  expect(() => app.get("/forgotten", () => "")).toThrow(/forgotten/);
});
