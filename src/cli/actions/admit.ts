import { graphql } from "../../client/graphql.js";
import { TOPOLOGY } from "../../client/shared.js";
import type { FlowsOptions } from "../../formats/network-file.js";
import { readFlowsFile } from "../../formats/read-flows-file.js";
import type { FlowInput } from "../../network/inputs.js";
import { Client } from "../client/client.js";
import { messageOf, tryMutation, withKey } from "../client/mutate.js";
import { DECISION } from "../client/operations.js";
import { TopologyReader } from "../client/topology.js";
import { CommandError } from "../exit.js";
import { readWith } from "../files.js";
import { print, printJson } from "../output/print.js";
import {
  alreadyAdmitted,
  type FlowResult,
  isAdmittedAsRequested,
  type RequestOptions,
  resultOf,
} from "../request-flow.js";
import { exitCodeOf, printResult, requestFlows, summaryOf } from "../request-flows.js";

export interface AdmitOptions extends RequestOptions, FlowsOptions {
  readonly allOrNone?: boolean;
  readonly json?: boolean;
}

const ADMIT_GROUP = graphql(
  `mutation ($input: FlowGroupAdmitInput!) {
    payload: flowGroupAdmit(input: $input) { decisions { ...Decision } userErrors { message code } }
  }`,
  [DECISION],
);

export async function admit(path: string, options: AdmitOptions): Promise<number> {
  const { flows } = await readWith(path, (bytes) => readFlowsFile(bytes, options));
  const client = new Client();
  await new TopologyReader(client, options.topology).read(TOPOLOGY, {});
  const results = await (options.allOrNone ? requestGroup : requestFlows)(client, flows, options);
  if (options.json) printJson(results);
  else print(summaryOf(results) + (options.dryRun ? dryRunNote(flows.length > 1 && !options.allOrNone) : ""));
  return exitCodeOf(results);
}

function dryRunNote(judgedApart: boolean): string {
  const apart = ", so each flow was judged without the file's others. Add --all-or-none to judge them together";
  return ` This dry run stored nothing${judgedApart ? apart : ""}.`;
}

async function requestGroup(client: Client, flows: readonly FlowInput[], options: AdmitOptions): Promise<FlowResult[]> {
  const { topology, dryRun } = options;
  const { decisions, userErrors } = await tryMutation(client, ADMIT_GROUP, withKey({ topology, flows, dryRun }));
  if (decisions) {
    const results = decisions.map(resultOf);
    if (!options.json) results.filter(({ decision }) => decision?.reason !== "GROUP_REJECTED").forEach(printResult);
    return results;
  }
  for (const flow of flows) {
    if (!(await isAdmittedAsRequested(client, topology, flow))) throw new CommandError(messageOf(userErrors));
  }
  return flows.map(alreadyAdmitted);
}
