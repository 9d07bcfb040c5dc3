import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { filesIn, ROOT } from "./project.mjs";

/** Runs `make` unless the folder `output` was made from these very input files, by these very scripts and packages. */
export async function whenStale(output, inputs, make) {
  const hash = createHash("sha256");
  for (const file of [...inputs, ...filesIn("scripts/lib"), "package.json", "package-lock.json"]) {
    hash.update(file).update(readFileSync(join(ROOT, file)));
  }
  const digest = hash.digest("hex");
  const stamp = join(ROOT, output, ".inputs");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  // Output that is left half made must not pass for that of the earlier inputs.
  rmSync(stamp, { force: true });
  await make();
  writeFileSync(stamp, digest);
}
