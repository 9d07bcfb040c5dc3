import { chown, stat } from "node:fs/promises";
import { dirname } from "node:path";

const NOBODY = 65534;
const OTHERS_MAY_ENTER = 0o001;

/** Whom Postgres runs as. It refuses to run as root, and a fresh machine has no `postgres` user. */
export const ACCOUNT: { uid?: number; gid?: number } = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};

export async function giveToAccount(path: string): Promise<void> {
  if (ACCOUNT.uid !== undefined) await chown(path, NOBODY, NOBODY);
}

/** Whether the account may enter this directory and all those above it. */
export async function accountCanReach(directory: string): Promise<boolean> {
  if (ACCOUNT.uid === undefined) return true;
  const { mode, uid } = await stat(directory);
  if (uid !== NOBODY && !(mode & OTHERS_MAY_ENTER)) return false;
  return dirname(directory) === directory || accountCanReach(dirname(directory));
}

/** How Postgres names its cluster, even below a directory that only root may enter. It is given it open, as descriptor 3. */
export async function clusterArgument(cluster: string): Promise<string> {
  if (await accountCanReach(cluster)) return cluster;
  if (process.platform === "linux") return "/proc/self/fd/3";
  throw new Error(`Postgres does not run as root, and no other user can reach ${cluster}. Choose another directory.`);
}
