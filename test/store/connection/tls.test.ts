import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { Database } from "../../../src/store/database.js";
import { migrate } from "../../../src/store/migrations/migrate.js";
import { giveToAccount } from "../../../src/store/postgres/account.js";
import { startEmbeddedPostgres } from "../../../src/store/postgres/embedded-postgres.js";
import { freshDatabase, query } from "../../support/database.js";
import { testWith } from "../../support/installed.js";
import { temporaryDirectory } from "../../support/temporary-directory.js";

async function outcomeOf(url: string): Promise<string> {
  const database = new Database(url, 60_000);
  try {
    await migrate(url);
    const [{ ssl }] = await database.db.$queryRaw<any[]>`SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()`;
    return ssl ? "encrypted" : "plain";
  } catch (error) {
    return `refused: ${(error as Error).message}`;
  } finally {
    await database.close();
  }
}

async function expectOutcomes(url: string, outcomes: Record<string, RegExp>) {
  for (const [parameters, outcome] of Object.entries(outcomes))
    expect.soft(await outcomeOf(`${url}?${parameters}`), parameters).toMatch(outcome);
}

test("without TLS, only the modes that insist on it fail", async () => {
  await expectOutcomes(await freshDatabase(), {
    "": /^plain/,
    "sslmode=disable": /^plain/,
    "sslmode=allow": /^plain/,
    "sslmode=prefer": /^plain/,
    "sslmode=require": /does not support SSL/,
    "sslmode=no-verify": /does not support SSL/,
    "sslmode=verify-full": /does not support SSL/,
    "channel_binding=require": /does not support SSL/,
    "sslmode=disable&channel_binding=require": /channel binding/,
    "sslmdoe=require": /unrecognized configuration parameter "sslmdoe"/,
  });
});

testWith("openssl")("with a self-signed certificate, each mode checks what libpq's does", async () => {
  const directory = temporaryDirectory();
  chmodSync(directory, 0o755);
  const certificate = (name: string, subject: string) => {
    const [crt, key] = ["crt", "key"].map((ending) => join(directory, `${name}.${ending}`));
    const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=${subject}`;
    execFileSync("openssl", [...request.split(" "), "-out", crt, "-keyout", key], { stdio: "ignore" });
    return { crt, key };
  };
  const [own, other] = [certificate("own", "localhost"), certificate("other", "tailbound")];
  await giveToAccount(own.key);
  const settings = { ssl: "on", ssl_cert_file: own.crt, ssl_key_file: own.key, ssl_ca_file: other.crt, fsync: "off" };
  const { url, stop } = await startEmbeddedPostgres({ dataDirectory: directory, settings });
  onTestFinished(stop);
  for (const name of ["only_tls", "only_plain", "by_certificate"]) await query(url, `CREATE DATABASE ${name}`);
  const rules = join(directory, "postgres", "pg_hba.conf");
  const first =
    "hostnossl only_tls all all reject\nhostssl only_plain all all reject\nhostssl by_certificate all all cert\n";
  writeFileSync(rules, first + readFileSync(rules, "utf8"));
  await query(url, "SELECT pg_reload_conf()");
  const named = (name: string) => url.replace(/postgres$/, name);
  await vi.waitFor(() => expect(query(named("only_tls"), "SELECT 1")).rejects.toThrow(/pg_hba/), 30_000);

  await expectOutcomes(url, {
    "": /^plain/,
    "sslmode=allow": /^plain/,
    "sslmode=prefer": /^encrypted/,
    "sslmode=require": /^encrypted/,
    "sslmode=no-verify": /^encrypted/,
    "sslmode=require&channel_binding=require": /^encrypted/,
    "sslmode=require&sslaccept=strict": /self-signed/,
    "ssl=true": /self-signed/,
    "sslmode=verify-ca": /self-signed/,
    "sslmode=verify-full": /self-signed/,
    [`sslmode=require&sslrootcert=${other.crt}`]: /self-signed/,
    [`sslmode=require&sslcert=${other.crt}`]: /self-signed/,
    [`sslmode=require&sslrootcert=${own.crt}`]: /^encrypted/,
    [`sslmode=verify-ca&sslrootcert=${own.crt}`]: /^encrypted/,
    [`sslmode=verify-full&sslrootcert=${own.crt}`]: /does not match/,
    [`sslmode=verify-full&sslrootcert=${own.crt}&host=localhost`]: /^encrypted/,
  });
  await expectOutcomes(named("only_tls"), {
    "": /^encrypted/,
    "sslmode=allow": /^encrypted/,
    "sslmode=disable": /pg_hba/,
  });
  await expectOutcomes(named("only_plain"), { "sslmode=prefer": /^plain/, "sslmode=require": /pg_hba/ });
  await expectOutcomes(named("by_certificate"), {
    "sslmode=require": /client certificate/,
    [`sslmode=require&sslcert=${other.crt}&sslkey=${other.key}`]: /^encrypted/,
  });
});
