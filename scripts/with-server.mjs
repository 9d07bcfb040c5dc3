// Runs a Node script against a server of its own: `node scripts/with-server.mjs SCRIPT [ARGUMENTS]`.
// The script gets `--url`, and the token in TAILBOUND_ADMIN_TOKEN.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createLog } from "../dist/cli/serve/log.js";
import { readSettings } from "../dist/cli/serve/settings.js";
import { startService } from "../dist/cli/serve/start-service.js";

const dataDirectory = await mkdtemp(join(tmpdir(), "tailbound-check-"));
const service = await startService(readSettings({ PORT: "0", TAILBOUND_DATA_DIR: dataDirectory }), createLog("warn"));
try {
  const script = spawn(process.execPath, [...process.argv.slice(2), "--url", `${service.origin}/graphql`], {
    stdio: "inherit",
    env: { ...process.env, TAILBOUND_ADMIN_TOKEN: service.adminToken },
  });
  const [code] = await once(script, "exit");
  process.exitCode = code ?? 1;
} finally {
  await service.stop();
  await rm(dataDirectory, { recursive: true, force: true });
}
