import { query } from "./database.js";

/** Notes every row and counter. The function that it returns puts them back in one step, as a restore or a failover does. */
export async function rewindPoint(url: string): Promise<() => Promise<void>> {
  const steps = ["SET session_replication_role = replica"];
  for (const { name } of await query(url, "SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public'")) {
    const [{ rows }] = await query(url, `SELECT quote_nullable(json_agg(item)::text) AS rows FROM ${name} item`);
    steps.push(
      `DELETE FROM ${name}; INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, ${rows})`,
    );
  }
  for (const { name, value } of await query(
    url,
    "SELECT sequencename AS name, last_value AS value FROM pg_sequences",
  )) {
    steps.push(`SELECT setval('${name}', ${value ?? 1}, ${value !== null})`);
  }
  return async () => void (await query(url, steps.join(";")));
}
