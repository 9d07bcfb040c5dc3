import { execFile } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { MAIN } from "../support/server-process.js";
import { temporaryDirectory } from "../support/temporary-directory.js";

/** Runs a page's `sh` blocks beside a copy of the examples, and gives their output. An `sh rejected` block must exit with 2. */
export async function runCommandsOf(markdown: string, env: object = {}): Promise<string> {
  const folder = temporaryDirectory();
  cpSync("examples", join(folder, "examples"), { recursive: true });
  const blocks = [...markdown.matchAll(/```sh( rejected)?\n(.*?)```/gs)];
  const script = [
    `set -e; tailbound() { "${process.execPath}" "${MAIN}" "$@"; }`,
    ...blocks.map(([, rejected, commands]) => (rejected ? `${commands.trim()} && exit 1 || test $? = 2` : commands)),
  ];
  const options = { cwd: folder, env: { ...process.env, ...env } };
  return (await promisify(execFile)("bash", ["-c", script.join("\n")], options)).stdout;
}
