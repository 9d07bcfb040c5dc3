import { isDeepStrictEqual } from "node:util";
import { graphql, type ResultOf } from "../client/graphql.js";
import { checkFlow } from "../network/checks/check-flow.js";
import { withPathsAsLinks } from "../network/checks/node-paths.js";
import type { FlowRequest } from "../network/flow.js";
import { InputError } from "../network/input-error.js";
import type { FlowInput } from "../network/inputs.js";
import type { Client } from "./client/client.js";
import { messageOf, tryMutation, withKey } from "./client/mutate.js";
import { ADMIT, type BriefDecision, DECISION } from "./client/operations.js";
import { TopologyReader } from "./client/topology.js";

export interface RequestOptions {
  readonly topology: string;
  readonly dryRun?: boolean;
  readonly counterOffer?: boolean;
  /** Changes an admitted flow that differs from the request. */
  readonly update?: boolean;
}

export interface FlowResult {
  readonly flowName: string;
  readonly outcome: "ADMITTED" | "ALREADY_ADMITTED" | "REJECTED" | "ERROR";
  readonly message: string;
  readonly decision: BriefDecision | null;
}

const UPDATE = graphql(
  `mutation ($input: FlowUpdateInput!) {
    payload: flowUpdate(input: $input) { decision { ...Decision } userErrors { message code } }
  }`,
  [DECISION],
);

const FLOW = graphql(
  "query ($topology: String!, $flow: String!) { topology(name: $topology) { flow(name: $flow) { asInput paths { name from to } } } }",
);

export function resultOf(decision: BriefDecision): FlowResult {
  return { flowName: decision.flowName, outcome: decision.verdict, message: decision.explanation, decision };
}

export function alreadyAdmitted(flow: FlowInput): FlowResult {
  return { flowName: flow.name, outcome: "ALREADY_ADMITTED", message: "Already admitted.", decision: null };
}

function failed(flow: FlowInput, message: string): FlowResult {
  return { flowName: flow.name, outcome: "ERROR", message, decision: null };
}

/** Asks for one flow. One that is admitted already, just as requested, is left alone, so a run can be repeated. */
export async function requestFlow(client: Client, flow: FlowInput, options: RequestOptions): Promise<FlowResult> {
  const { topology, dryRun, counterOffer } = options;
  const input = { topology, flow, dryRun, counterOffer };
  const toResult = ({ decision, userErrors }: ResultOf<typeof ADMIT>["payload"]): FlowResult =>
    decision ? resultOf(decision) : failed(flow, messageOf(userErrors));

  const payload = await tryMutation(client, ADMIT, withKey(input));
  if (payload.userErrors.at(0)?.code !== "ALREADY_EXISTS") return toResult(payload);
  if (await isAdmittedAsRequested(client, topology, flow)) return alreadyAdmitted(flow);
  if (options.update) return toResult(await tryMutation(client, UPDATE, withKey(input)));
  return failed(flow, "A flow of this name is admitted, but differs. `tailbound admit --update` changes it.");
}

export async function isAdmittedAsRequested(client: Client, topology: string, request: FlowInput): Promise<boolean> {
  const { flow } = await new TopologyReader(client, topology).read(FLOW, { flow: request.name });
  if (flow === null) return false;
  const links = new Map(flow.paths.flat().map((link) => [link.name, link]));
  try {
    return isDeepStrictEqual(essenceOf(flow.asInput as FlowInput), withPathsAsLinks(essenceOf(request), links, []));
  } catch (error) {
    // The request names nodes that the admitted flow's links do not join.
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Free of units and defaults, and of the path of a flow that the server may have moved. */
function essenceOf({ slaTarget, ...input }: FlowInput): FlowRequest {
  const flow = checkFlow(input, []);
  return { ...flow, slaTarget: slaTarget ?? null, path: flow.routing ? null : flow.path };
}
