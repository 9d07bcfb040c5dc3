import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { migrate } from "../../../src/store/migrations/migrate.js";
import { freshDatabase, query } from "../../support/database.js";
import { temporaryDirectory } from "../../support/temporary-directory.js";

function folderOf(migrations: Record<string, string>) {
  const folder = temporaryDirectory();
  for (const [name, sql] of Object.entries(migrations)) {
    mkdirSync(join(folder, name));
    writeFileSync(join(folder, name, "migration.sql"), sql);
  }
  return { directory: folder };
}

const FIRST = { "1_table": "CREATE TABLE t (n int);\nINSERT INTO t VALUES (1);" };

test("applies each migration once, in order, however many servers start together", async () => {
  const url = await freshDatabase({ empty: true });
  const folder = folderOf({ "2_row": "INSERT INTO t VALUES (2);", ...FIRST });
  const applied = await Promise.all([1, 2, 3].map(() => migrate(url, folder)));
  expect(applied.flat()).toEqual(["1_table", "2_row"]);
  expect(await query(url, "TABLE t")).toEqual([{ n: 1 }, { n: 2 }]);
});

test("leaves nothing of a failed upgrade", async () => {
  const url = await freshDatabase({ empty: true });
  await migrate(url, folderOf(FIRST));
  await expect(migrate(url, folderOf({ ...FIRST, "2_bad": "DELETE FROM t; SELECT 1/0;" }))).rejects.toThrow(/zero/);
  expect(await query(url, "TABLE t")).toEqual([{ n: 1 }]);
  expect(await query(url, "SELECT migration_name FROM _prisma_migrations")).toEqual([{ migration_name: "1_table" }]);
});

test("refuses an edited migration, and a database from a newer version", async () => {
  const url = await freshDatabase({ empty: true });
  await migrate(url, folderOf(FIRST));
  await expect(migrate(url, folderOf({ "1_table": "SELECT 1;" }))).rejects.toThrow(/1_table has been edited/);
  await expect(migrate(url, folderOf({}))).rejects.toThrow(/newer version/);
});
