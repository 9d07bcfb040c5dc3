// What several commands ask for.
import { graphql, type ResultOf } from "../../client/graphql.js";
import { SLA } from "../../client/shared.js";

export const STANDING = graphql(
  `fragment Standing on Analysis {
    flowName meetsSla delaySeconds jitterSeconds marginSeconds method isEstimate exact sla { ...Sla }
  }`,
  [SLA],
);

export const LISTED_DECISION = graphql(
  `fragment Listed on Decision {
    id flowName verdict reason explanation warnings path actor decidedAt analysis { ...Standing }
    conflicts { flowName } counterOffer { sources traffic rateBps maxDelaySeconds maxJitterSeconds }
  }`,
  [STANDING],
);

export const DECISION = graphql(
  "fragment Decision on Decision { ...Listed analysis { receivers { path delaySeconds } } }",
  [LISTED_DECISION],
);
export type BriefDecision = ResultOf<typeof DECISION>;

export const LINKS = graphql(`query ($topology: String!, $first: Int, $after: String) { topology(name: $topology) {
  page: links(first: $first, after: $after) { nodes { name asInput down } pageInfo { hasNextPage endCursor } }
} }`);

export const CREATE_TOPOLOGY = graphql(`mutation ($input: TopologyCreateInput!) {
  payload: topologyCreate(input: $input) { userErrors { message code } }
}`);

export const CREATE_SLA_TARGET = graphql(`mutation ($input: SlaTargetCreateInput!) {
  payload: slaTargetCreate(input: $input) { userErrors { message code } }
}`);

export const ADMIT = graphql(
  `mutation ($input: FlowAdmitInput!) {
    payload: flowAdmit(input: $input) { decision { ...Decision } userErrors { message code } }
  }`,
  [DECISION],
);
