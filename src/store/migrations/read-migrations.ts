import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const MIGRATIONS_DIRECTORY = fileURLToPath(new URL("../../../prisma/migrations", import.meta.url));

export interface Migration {
  readonly name: string;
  readonly sql: string;
  readonly checksum: string;
}

let known: Migration[] | undefined;

/** This version's own. They are read once, since an upgrade may replace the files under a running server. */
export function knownMigrations(): Migration[] {
  return (known ??= readMigrations(MIGRATIONS_DIRECTORY));
}

export function knownMigrationNames(): string[] {
  return knownMigrations().map(({ name }) => name);
}

/** In the order in which they apply. */
export function readMigrations(directory: string): Migration[] {
  const entries = readdirSync(directory, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
  return names.sort().map((name) => {
    // A checkout with other line endings must not look like an edit.
    const sql = readFileSync(join(directory, name, "migration.sql"), "utf8").replaceAll("\r\n", "\n");
    return { name, sql, checksum: createHash("sha256").update(sql).digest("hex") };
  });
}
