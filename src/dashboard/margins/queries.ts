import { graphql, type NodeOf } from "../../client/graphql.js";
import { SLA } from "../../client/shared.js";

export const MARGINS = graphql(
  `query ($topology: String!, $first: Int, $after: String, $link: String, $slaTarget: String,
    $belowShare: Float, $violatedOnly: Boolean, $orderBy: MarginOrder) { topology(name: $topology) {
    page: margins(first: $first, after: $after, link: $link, slaTarget: $slaTarget,
      belowShare: $belowShare, violatedOnly: $violatedOnly, orderBy: $orderBy) {
      nodes {
        flowName meetsSla delaySeconds marginSeconds marginShare exact flow { sla { ...Sla } slaTarget { name } }
      }
      totalCount pageInfo { hasNextPage endCursor }
    }
  } }`,
  [SLA],
);
export type ListedMargin = NodeOf<typeof MARGINS>;

export const EXACT_MARGIN = graphql(`query ($topology: String!, $flow: String!) { topology(name: $topology) {
  flow(name: $flow) { analysis(exact: true) { flowName meetsSla delaySeconds jitterSeconds meanDelaySeconds exact } }
} }`);
