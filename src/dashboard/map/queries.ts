import { graphql, type NodeOf } from "../../client/graphql.js";
import type { NODES } from "../../client/shared.js";

export type MapNode = NodeOf<typeof NODES>;
export type MapLink = NodeOf<typeof LINKS>;

export interface Network {
  readonly nodes: readonly MapNode[];
  readonly links: readonly MapLink[];
}

export const LINKS = graphql(`query ($topology: String!, $first: Int, $after: String) { topology(name: $topology) {
  page: links(first: $first, after: $after) {
    nodes {
      name from to rateBps propagationSeconds scheduler bufferBits overheadBits regulator down
      status {
        load meanTrafficBps flowCount delaySeconds backlogBits violationProbability
        classes { bestEffort meanTrafficBps }
      }
    }
    pageInfo { hasNextPage endCursor }
  }
} }`);
