import { graphql } from "./graphql.js";

export const SLA = graphql(
  `fragment Sla on Sla {
    maxDelaySeconds violationProbability guarantee horizonSeconds maxMeanDelaySeconds maxJitterSeconds
  }`,
);

export const TOPOLOGY = graphql(
  "query ($topology: String!) { topology(name: $topology) { revision retiredAt sequence headHash } }",
);

export const TOPOLOGIES = graphql(`query ($first: Int, $after: String) {
  topologies(first: $first, after: $after) { nodes { name } pageInfo { hasNextPage endCursor } }
}`);

export const NODES = graphql(`query ($topology: String!, $first: Int, $after: String) { topology(name: $topology) {
  page: nodes(first: $first, after: $after) { nodes { name latitude longitude } pageInfo { hasNextPage endCursor } }
} }`);
