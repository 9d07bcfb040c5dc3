// Keeps what a release serves and stores, in test/fixtures/VERSION: `npx tsx test/release/write-fixtures.ts BUILT_RELEASE`.
// Only the release's own server and command line write it. Later versions are held to it, so none is ever written again.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { startEmbeddedPostgres } from "../../src/store/postgres/embedded-postgres.js";
import { selectAll } from "../api/select-all.js";
import { dumpSql } from "../store/dumps/dump-sql.mjs";
import { type ApiClient, apiClient } from "../support/api-client.js";
import { startServerProcess } from "../support/server-process.js";
import { flagsOf } from "./flags.js";
import { FLOWS, GOLD, LINK_REPORT, LINKS, NODES, REJECTED, RELEASED } from "./scenario.js";
import postgres from "postgres";

const release = resolve(process.argv[2]);
const main = join(release, "dist/cli/main.js");
const { version } = JSON.parse(readFileSync(join(release, "package.json"), "utf8"));
const fixture = (name: string) => join("test/fixtures", version, name);
const topology = "net";

/** Returns the secrets of the two tokens. */
async function fill(admin: ApiClient) {
  const token = async (input: object) => (await admin.mutate("tokenCreate", input, "secret")).secret;
  await admin.mutate("topologyCreate", { name: topology, links: LINKS.map(({ input }) => input), nodes: NODES });
  const secrets = {
    noc: await token({ name: "noc", role: "OPERATOR", topologies: [topology], expiresAt: "2999-01-01T00:00:00Z" }),
    gone: await token({ name: "gone", role: "VIEWER" }),
  };
  await admin.mutate("tokenRevoke", { name: "gone" });
  await admin.mutate("slaTargetCreate", { name: "gold", sla: GOLD[0] });
  const noc = apiClient(admin.url, secrets.noc);
  for (const flow of [...FLOWS.map(({ input }) => input), REJECTED, RELEASED]) {
    const input = { topology, flow, idempotencyKey: flow.name, counterOffer: true };
    const { decision } = await noc.mutate("flowAdmit", input, "decision { explanation }");
    console.log(`${flow.name}: ${decision.explanation}`);
  }
  await noc.mutate("flowRelease", { topology, flow: RELEASED.name });
  await admin.mutate("slaTargetUpdate", { name: "gold", sla: GOLD[1] });
  await admin.mutate("linkReport", { topology, links: LINK_REPORT });
  return secrets;
}

/** All that is stored, and nothing that a later analysis may improve on. */
const RECORD_QUERIES = [
  `{ topology(name: "net") { decisions { nodes { ${selectAll("Decision")} } } } }`,
  `{ topology(name: "net") { ledger { nodes { ${selectAll("LedgerEntry")} } } } }`,
  `{ topology(name: "net") { revision sequence headHash createdAt lastEntryAt policy { methods allowEstimates }
      links { nodes { asInput } } flows { nodes { asInput } } } }`,
  `{ tokens { nodes { ${selectAll("Token")} } } slaTarget(name: "gold") { ${selectAll("SlaTarget")} } }`,
];

mkdirSync(fixture(""));
const dataDirectory = mkdtempSync(join(tmpdir(), "tailbound-release-"));
const database = await startEmbeddedPostgres({ dataDirectory });
try {
  const server = await startServerProcess({ DATABASE_URL: database.url }, main);
  try {
    const secrets = await fill(server);
    const answers = [];
    for (const query of RECORD_QUERIES) answers.push({ query, data: await server.data(query) });
    writeFileSync(fixture("answers.json.gz"), gzipSync(JSON.stringify(answers)));

    const env = { TAILBOUND_URL: server.url, TAILBOUND_TOKEN: server.token! };
    const write = (name: string, ...command: string[]) =>
      execFileSync(process.execPath, [main, ...command, "-t", topology, "--output", fixture(name)], { env });
    for (const name of ["network.yaml", "network.json"]) write(name, "export");
    write("ledger.jsonl", "audit", "export");

    const exports = Object.keys(await import(pathToFileURL(join(release, "dist/index.js")).href));
    const facts = { secrets, exports, flags: await flagsOf(main) };
    writeFileSync(fixture("release.json"), `${JSON.stringify(facts, null, 2)}\n`);
  } finally {
    await server.stop();
  }
  const sql = postgres(database.url);
  const dump = await dumpSql(sql, pathToFileURL(`${release}/`)).finally(() => sql.end());
  writeFileSync(fixture("database.sql.gz"), gzipSync(dump));
  copyFileSync(join(release, "schema.graphql"), fixture("schema.graphql"));
} finally {
  await database.stop();
  rmSync(dataDirectory, { recursive: true });
}
