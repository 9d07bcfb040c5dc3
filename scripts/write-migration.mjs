// Writes prisma/migrations/TIME_NAME/migration.sql from what has changed in prisma/schema.prisma.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ROOT, run } from "./lib/project.mjs";
import { schemaDiff } from "./lib/schema-diff.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { since: { type: "string", default: "HEAD" }, "from-empty": { type: "boolean" } },
});
if (positionals.length !== 1) {
  console.error("Usage: npm run migration -- NAME [--since GIT_REVISION | --from-empty]");
  process.exit(2);
}

const before = values["from-empty"] ? null : run("git", ["show", `${values.since}:prisma/schema.prisma`]);
const sql = await schemaDiff(before, readFileSync(join(ROOT, "prisma/schema.prisma"), "utf8"));
// Migrations are applied in the order of their names, so this one must sort last, whatever the clock says.
const migrations = join(ROOT, "prisma/migrations");
const times = readdirSync(migrations).map((name) => Number.parseInt(name) + 1 || 0);
const time = Math.max(Number(new Date().toISOString().replace(/\D/g, "").slice(0, 14)), ...times);
const folder = join(migrations, `${time}_${positionals[0].replace(/^\d+_/, "")}`);
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, "migration.sql"), sql);
console.log(`Wrote ${join(folder, "migration.sql")}`);
