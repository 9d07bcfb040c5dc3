import { chmod, mkdir, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

export const NAMELESS_USER = /could not look up effective user ID/;

/**
 * `initdb` stops if its uid has no passwd entry, as in many containers, though it needs no name when it is given the
 * superuser's. The usual cure, nss_wrapper, is seldom installed. So `work` gets passing copies of the two programs that
 * import `getpwent` in place of `getpwuid`, and so find some entry. The server itself looks up no name, and is never a copy.
 */
export async function withoutUserLookup(
  programs: string,
  copy: string,
  work: (programs: string) => Promise<void>,
): Promise<void> {
  await rm(copy, { recursive: true, force: true });
  try {
    await mkdir(join(copy, "bin"), { recursive: true });
    for (const name of ["lib", "share"]) await symlink(join(dirname(programs), name), join(copy, name));
    for (const name of ["initdb", "postgres"]) {
      const program = await readFile(join(programs, name));
      const at = program.indexOf("\0getpwuid\0");
      if (at >= 0) program.write("\0getpwent\0", at);
      await writeFile(join(copy, "bin", name), program);
    }
    for (const path of ["", "bin", "bin/initdb", "bin/postgres"]) await chmod(join(copy, path), 0o755);
    await work(join(copy, "bin"));
  } finally {
    await rm(copy, { recursive: true, force: true });
  }
}
