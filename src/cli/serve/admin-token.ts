import { randomBytes } from "node:crypto";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";

/** The admin token that a data directory keeps, which the first call makes. Only its owner can read the file. */
export async function keptAdminToken(dataDirectory: string): Promise<{ secret: string; file: string }> {
  const file = join(dataDirectory, "admin-token");
  await mkdir(dataDirectory, { recursive: true });
  try {
    await writeFile(file, `${randomBytes(32).toString("hex")}\n`, { flag: "wx", mode: 0o600, flush: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
  const secret = (await readFile(file, "utf8")).trim();
  if (secret === "") throw new Error(`${file} is empty. Remove it, and the next start makes a new admin token.`);
  return { secret, file };
}

/** Only its length and its variety can be judged. */
export function isWeak(secret: string): boolean {
  return secret.length < 20 || new Set(secret).size < 8;
}
