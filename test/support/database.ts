import { randomUUID } from "node:crypto";
import postgres from "postgres";
import { inject } from "vitest";

/** The URL of a new database in the run's Postgres, which goes when the run ends. It is migrated unless `empty`. */
export async function freshDatabase({ empty = false } = {}): Promise<string> {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await query(inject("postgresUrl"), `CREATE DATABASE ${name} TEMPLATE ${empty ? "template0" : "migrated"}`);
  return inject("postgresUrl").replace(/postgres$/, name);
}

/** Runs SQL on a connection of its own, as the superuser. */
export async function query(url: string, text: string, parameters: any[] = []): Promise<any[]> {
  const sql = postgres(url, { max: 1, onnotice: () => {} });
  try {
    return [...(await sql.unsafe(text, parameters))];
  } finally {
    await sql.end();
  }
}

/** Changes a database's defaults from outside it, so that it works on a read-only one too. */
export async function alterDatabase(url: string, change: string): Promise<void> {
  await query(inject("postgresUrl"), `ALTER DATABASE ${new URL(url).pathname.slice(1)} ${change}`);
}
