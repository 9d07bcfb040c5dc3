import { graphql, type ResultOf } from "../../client/graphql.js";
import { ANALYSIS, TRAFFIC } from "../api/fields.js";

const LISTED = graphql("fragment Listed on Decision { id flowName verdict reason warnings actor decidedAt sequence }");
export type ListedDecision = ResultOf<typeof LISTED>;

export const FULL_DECISION = graphql(
  `fragment Decision on Decision {
    ...Listed explanation engineVersion paths conflictsTruncated
    request { sources packetBits minPacketBits trafficClass correlationGroup traffic { ...Traffic } }
    analysis { ...Analysis }
    bottleneck { link load }
    conflicts { flowName delayBeforeSeconds delaySeconds jitterSeconds sla { maxDelaySeconds maxJitterSeconds } }
    pathsTried { path reason explanation }
    counterOffer { sources traffic rateBps maxDelaySeconds maxJitterSeconds }
  }`,
  [LISTED, TRAFFIC, ANALYSIS],
);
export type Decision = ResultOf<typeof FULL_DECISION>;

export const DECISIONS = graphql(
  `query ($topology: String!, $first: Int, $after: String, $verdict: Verdict, $reason: Reason,
    $flow: String, $link: String, $actor: String, $since: DateTime, $until: DateTime) { topology(name: $topology) {
    page: decisions(first: $first, after: $after, verdict: $verdict, reason: $reason,
      flow: $flow, link: $link, actor: $actor, since: $since, until: $until) {
      nodes { ...Listed } totalCount pageInfo { hasNextPage endCursor }
    }
  } }`,
  [LISTED],
);

export const DECISION = graphql("query ($id: ID!) { decision(id: $id) { ...Decision } }", [FULL_DECISION]);

export const VERIFICATION = graphql(
  "query ($id: ID!) { decision(id: $id) { verification { agrees explanation recorded { engineVersion } fresh { engineVersion } } } }",
);
