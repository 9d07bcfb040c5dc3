import type { Connection } from "../connection/connection.js";
import type { Migration } from "./read-migrations.js";

export interface Applied {
  readonly name: string;
  readonly checksum: string;
  readonly finished: boolean;
}

/** What Prisma's table says has been applied. It only reads, so any role may call it. */
export async function readHistory(database: Pick<Connection, "query">): Promise<Applied[]> {
  const { rows } = await database.query("SELECT to_regclass('_prisma_migrations') IS NOT NULL AS found");
  if (!rows[0].found) return [];
  const history = await database.query(`
    SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
    FROM _prisma_migrations WHERE rolled_back_at IS NULL ORDER BY migration_name`);
  return history.rows;
}

/** Why a version with these migrations must not use a database with this history. */
export function historyProblem(history: readonly Applied[], migrations: readonly Migration[]): string | null {
  for (const { name, checksum, finished } of history) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) return `The database has migration ${name}, which is from a newer version of Tailbound.`;
    if (!finished) return `Migration ${name} was begun but not finished. See "prisma migrate resolve".`;
    if (known.checksum !== checksum) return `Migration ${name} has been edited since it was applied.`;
  }
  return null;
}

export function pendingOf(history: readonly Applied[], migrations: readonly Migration[]): Migration[] {
  return migrations.filter(({ name }) => !history.some((applied) => applied.name === name));
}
