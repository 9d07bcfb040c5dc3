// Writes this version's dump beside this file: `npm run build && node test/store/dumps/write-dump.mjs`.
// Run it once for each release. Later versions must open every dump here, so none is ever written again.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import postgres from "postgres";
import { createControl } from "../../../dist/control/index.js";
import { migrate } from "../../../dist/store/migrations/migrate.js";
import { startEmbeddedPostgres } from "../../../dist/store/postgres/embedded-postgres.js";
import { dumpSql } from "./dump-sql.mjs";

const ROOT = new URL("../../../", import.meta.url);
const read = (path) => readFileSync(new URL(path, ROOT), "utf8");

/** Leaves an entry of every kind. */
async function fill({ topologies, flows, slaTargets, tokens, events }) {
  const topology = "net";
  const link = (from, to, rate) => ({ name: from + to, from, to, rate });
  const traffic = { tokenBucket: { rate: "1kbps", burst: "1kb" } };
  const flow = (name, more) => ({ name, from: "a", to: "b", traffic, packetSize: "0b", slaTarget: "gold", ...more });
  const net = await topologies.create("ada", {
    name: topology,
    links: [link("a", "b", "1Mbps"), link("a", "c", "2Mbps")],
  });
  const samples = await events.marginChanges(net);
  await tokens.create("admin", { name: "noc", role: "OPERATOR", topologies: [topology] });
  await slaTargets.create("ada", { name: "gold", sla: { maxDelay: "20ms", violationProbability: 0 } });
  await flows.admit("noc", { topology, flow: flow("first"), idempotencyKey: "first" });
  await samples.next();
  await flows.admit("noc", { topology, flow: flow("huge", { sources: 100 }), counterOffer: true });
  await flows.admitGroup("noc", { topology, flows: [flow("second"), flow("third")] });
  await flows.update("noc", { topology, flow: flow("second", { sources: 3 }) });
  await flows.release("noc", { topology, flow: "third" });
  await topologies.update("ada", { topology, addLinks: [link("c", "b", "1Gbps")] });
  await slaTargets.update("ada", { name: "gold", sla: { maxDelay: "10ms", violationProbability: 0 } });
  await topologies.reportLinks("noc", { topology, links: [{ link: "ab", down: true }] });
  await slaTargets.create("ada", { name: "bronze", sla: { maxDelay: "1s", violationProbability: 0 } });
  await flows.update("noc", { topology, flow: flow("second", { sources: 3, slaTarget: "bronze" }) });
  await slaTargets.retire("ada", { name: "bronze" });
  await topologies.create("ada", { name: "old", links: [] });
  await topologies.retire("ada", { topology: "old" });
}

const dataDirectory = mkdtempSync(join(tmpdir(), "tailbound-dump-"));
const { url, stop } = await startEmbeddedPostgres({ dataDirectory });
await migrate(url);
const control = createControl({ databaseUrl: url });
await fill(control);
await control.close();
const sql = postgres(url);
const { version } = JSON.parse(read("package.json"));
writeFileSync(new URL(`${version}.sql.gz`, import.meta.url), gzipSync(await dumpSql(sql, ROOT)));
await sql.end();
await stop();
rmSync(dataDirectory, { recursive: true });
