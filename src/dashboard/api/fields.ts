// The parts of answers that several views ask for.
import { graphql, type ResultOf } from "../../client/graphql.js";
import { SLA } from "../../client/shared.js";

export type Sla = ResultOf<typeof SLA>;

export const ANALYSIS = graphql(
  `fragment Analysis on Analysis {
    sla { ...Sla } meetsSla delaySeconds method isEstimate marginSeconds meanDelaySeconds jitterSeconds exact
    receivers { path delaySeconds } hops { link delaySeconds }
    bounds { method proven delaySeconds meanDelaySeconds note parameters { name value } }
  }`,
  [SLA],
);
export type Analysis = ResultOf<typeof ANALYSIS>;
export type Bound = Analysis["bounds"][number];

export const MARGIN = graphql(
  "fragment Margin on Margin { flowName meetsSla delaySeconds marginSeconds marginShare exact }",
);
export type Margin = ResultOf<typeof MARGIN>;

export const TRAFFIC = graphql(`fragment Traffic on Traffic {
  kind rateBps burstBits peakBps intervalSeconds packets meanOnSeconds meanOffSeconds slotSeconds
}`);

export const DEMAND = graphql(
  "fragment Demand on Flow { sources packetBits minPacketBits trafficClass correlationGroup traffic { ...Traffic } }",
  [TRAFFIC],
);
export type Demand = ResultOf<typeof DEMAND>;
