import { graphql } from "../../client/graphql.js";
import { TOPOLOGY } from "../../client/shared.js";
import { Client } from "../client/client.js";
import { messageOf, tryMutation, withKey } from "../client/mutate.js";
import { TopologyReader } from "../client/topology.js";
import { EXIT_CODES } from "../exit.js";
import { print, printJson, remark } from "../output/print.js";

const RELEASE = graphql(`mutation ($input: FlowReleaseInput!) {
  payload: flowRelease(input: $input) { userErrors { message code } }
}`);

export async function release(
  flows: string[],
  { topology, json }: { topology: string; json?: boolean },
): Promise<number> {
  const client = new Client();
  await new TopologyReader(client, topology).read(TOPOLOGY, {});
  const results = [];
  for (const flow of flows) {
    const { userErrors } = await tryMutation(client, RELEASE, withKey({ topology, flow }));
    const released = userErrors.length === 0;
    results.push({ flowName: flow, released, error: released ? null : messageOf(userErrors) });
    if (json) continue;
    if (released) print(`Released ${flow}.`);
    else remark(`Error: ${messageOf(userErrors)}`);
  }
  if (json) printJson(results);
  return results.every((result) => result.released) ? EXIT_CODES.ok : EXIT_CODES.error;
}
