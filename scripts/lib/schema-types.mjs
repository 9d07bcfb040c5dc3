import { run } from "./project.mjs";
import { whenStale } from "./when-stale.mjs";

/** Writes generated/schema.d.ts, from which gql.tada types the clients' operations. */
export function generateSchemaTypes() {
  return whenStale("generated", ["schema.graphql"], () =>
    run(process.execPath, ["node_modules/gql.tada/bin/cli.js", "generate-output", "--output", "generated/schema.d.ts"]),
  );
}
