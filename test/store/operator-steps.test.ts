// Runs the steps of docs/database.md as they are written.
import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, inject, onTestFinished, vi } from "vitest";
import { burst, triangle } from "../api/fixtures.js";
import { textOf } from "../release/fixtures.js";
import { query } from "../support/database.js";
import { testWith } from "../support/installed.js";
import { MAIN } from "../support/server-process.js";
import { temporaryDirectory } from "../support/temporary-directory.js";
import { startApi } from "../support/test-api.js";

const test = testWith("postgres", "psql", "pg_dump", "pg_restore");
const ROLES = "A role that cannot alter tables";

function block(heading: string, language: string): string {
  const section = readFileSync("docs/database.md", "utf8").split(`\n## ${heading}\n`)[1];
  return section.split(`\`\`\`${language}\n`)[1].split("```")[0];
}

/** The roles and the database of the docs, under names of their own. */
async function deployment(cwd = temporaryDirectory()) {
  const name = `t${randomUUID().replaceAll("-", "")}`;
  const renamed = (text: string) => text.replace(/tailbound(?=_| OWNER)/g, name);
  for (const line of renamed(block(ROLES, "sql")).trim().split("\n")) await query(inject("postgresUrl"), line);
  const urlOf = (role: string, password: string) =>
    `postgresql://${name}_${role}:${encodeURIComponent(password)}@${new URL(inject("postgresUrl")).host}/${name}`;
  const [owner, server] = [urlOf("owner", "one secret"), urlOf("server", "another secret")];
  const env = { PATH: process.env.PATH, OWNER_URL: owner, NODE: process.execPath, MAIN };
  const run = async (steps: string) =>
    (await promisify(execFile)("sh", ["-ec", `tailbound() { "$NODE" "$MAIN" "$@"; }\n${renamed(steps)}`], { cwd, env }))
      .stdout;
  const serve = async () => {
    const api = await startApi({ DATABASE_URL: server });
    onTestFinished(api.stop);
    return api;
  };
  return { cwd, owner, server, run, serve };
}

test("the server's role does its work and no more, and a backup restores it all", async () => {
  const first = await deployment();
  await expect(first.serve()).rejects.toThrow(/Run `tailbound migrate` as the database's owner/);
  await expect(startApi({ DATABASE_URL: first.owner, TAILBOUND_MIGRATE: "false" })).rejects.toThrow(/lacks migration/);
  expect(await first.run(block(ROLES, "sh"))).toMatch(/Applied \d+_initial/);
  const api = await first.serve();
  expect((await api.get("/readyz")).status).toBe(200);
  const { admit, change, read } = await triangle(api, "net");
  await api.as("VIEWER");
  await api.mutate("slaTargetCreate", { name: "gold", sla: burst("").sla });
  await api.mutate("slaTargetUpdate", { name: "gold", sla: { maxDelay: "24ms", violationProbability: 0 } });
  for (const name of ["a", "b"]) await admit(burst(name));
  await vi.waitFor(async () => expect(await query(first.server, "TABLE margin_samples")).not.toEqual([]), 60_000);
  await change("flowRelease", { flow: "b" });
  expect(api.logs.filter((line) => line.includes("permission denied"))).toEqual([]);

  for (const statement of [
    "DROP TRIGGER append_only ON ledger_entries",
    "ALTER TABLE ledger_entries DISABLE TRIGGER USER",
    "SET session_replication_role = replica",
    "DROP FUNCTION refuse_change CASCADE",
    "TRUNCATE flow_hops",
    "DELETE FROM ledger_entries",
    "DELETE FROM _prisma_migrations",
    "CREATE TABLE own ()",
    "CREATE TEMPORARY TABLE own ()",
  ])
    await expect(query(first.server, statement), statement).rejects.toThrow(
      /must be owner|permission denied|append-only/,
    );

  const { headHash } = await read("headHash");
  await first.run(block("Backup", "sh"));
  const second = await deployment(first.cwd);
  await second.run(block("Restore", "sh") + block(ROLES, "sh"));
  const restored = await second.serve();
  const verdicts = [];
  for (const name of ["c", "d"])
    verdicts.push(await restored.mutate("flowAdmit", { topology: "net", flow: burst(name) }, "decision { verdict }"));
  expect(verdicts.map(({ decision }) => decision.verdict)).toEqual(["ADMITTED", "REJECTED"]);
  expect(
    await restored.data(`{ topology(name: "net") { ledgerVerification(knownHash: "${headHash}") { valid } } }`),
  ).toEqual({
    topology: { ledgerVerification: { valid: true } },
  });
});

test("grants that were given on the release's database cover what an upgrade adds", async () => {
  const { owner, server, run, serve } = await deployment();
  // The dump switches triggers off, which takes a superuser.
  const { username, pathname } = new URL(owner);
  const dump = textOf("database.sql.gz").replace(
    /SET session_replication_role.*/g,
    `RESET ROLE; $& SET ROLE ${username};`,
  );
  await query(new URL(pathname, inject("postgresUrl")).href, `SET ROLE ${username}; ${dump}`);
  await run(block(ROLES, "sh").replace(/.*tailbound migrate\n/, ""));
  await expect(serve()).rejects.toThrow(/tailbound migrate/);
  expect(await run(block("Upgrade", "sh"))).toMatch(/Applied \d+_equipment/);

  const api = await serve();
  const classes = [{ trafficClass: 0, quantum: "1500B" }];
  await api.mutate("topologyUpdate", {
    topology: "net",
    addLinks: [{ name: "p", rate: "1Gbps", scheduler: "DRR", classes }],
  });
  expect((await api.data(`{ topology(name: "net") { ledgerVerification { valid } } }`)).topology).toEqual({
    ledgerVerification: { valid: true },
  });
  const withheld =
    "SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND NOT has_table_privilege(oid, 'DELETE')";
  expect(await query(server, withheld)).toEqual([{ relname: "_prisma_migrations" }]);
});
