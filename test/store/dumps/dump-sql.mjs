import { readdirSync, readFileSync } from "node:fs";

const literal = (text) => `'${text.replaceAll("'", "''")}'`;

/** Plain SQL for an empty database, with the migrations of the project at `root`. The embedded Postgres comes without pg_dump. */
export async function dumpSql(sql, root) {
  const migrations = readdirSync(new URL("prisma/migrations", root)).filter((name) => /^\d/.test(name));
  const statements = migrations
    .sort()
    .map((name) => readFileSync(new URL(`prisma/migrations/${name}/migration.sql`, root), "utf8"));
  const [{ columns }] = await sql`
    SELECT string_agg(attname || ' ' || format_type(atttypid, atttypmod) || coalesce(' DEFAULT ' || pg_get_expr(adbin, adrelid), ''), ', ' ORDER BY attnum) AS columns
    FROM pg_attribute LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
    WHERE attrelid = '_prisma_migrations'::regclass AND attnum > 0`;
  statements.push(
    `CREATE TABLE _prisma_migrations (${columns}, PRIMARY KEY (id));`,
    "SET session_replication_role = replica;",
  );
  for (const { name } of await sql`SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public' ORDER BY 1`) {
    const [{ rows }] = await sql`SELECT coalesce(json_agg(item), '[]')::text AS rows FROM ${sql(name)} item`;
    statements.push(`INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, ${literal(rows)});`);
  }
  for (const { name, value } of await sql`SELECT sequencename AS name, last_value AS value FROM pg_sequences`) {
    statements.push(`SELECT setval(${literal(name)}, ${value});`);
  }
  return statements.join("\n");
}
