import { type FieldsOf, graphql, type ResultOf } from "../../client/graphql.js";
import { ANALYSIS, DEMAND } from "../api/fields.js";

export const FLOW = graphql(
  `query ($topology: String!, $flow: String!) { topology(name: $topology) {
    revision
    flow(name: $flow) {
      ...Demand paths { name from to } analysis { ...Analysis } marginHistory { sampledAt meetsSla marginSeconds }
    }
  } }`,
  [DEMAND, ANALYSIS],
);
export type Flow = NonNullable<FieldsOf<typeof FLOW>["flow"]>;
export type MarginSample = Flow["marginHistory"][number];

export function pathNamesOf({ paths }: Flow): string[][] {
  return paths.map((path) => path.map(({ name }) => name));
}

/** What takes every method, and so is slow in a large topology. */
export const STUDY = graphql(
  `query ($topology: String!, $flow: String!) { topology(name: $topology) {
    revision
    flow(name: $flow) {
      analysis(exact: true) { ...Analysis }
      violationCurves { method proven points { delaySeconds violationProbability } }
    }
  } }`,
  [ANALYSIS],
);
export type Study = NonNullable<FieldsOf<typeof STUDY>["flow"]>;

const DISTRIBUTION = graphql(`fragment Distribution on DelayDistribution {
  maxDelaySeconds tail { delaySeconds violationProbability { value lower upper } }
}`);
export type TailPoint = ResultOf<typeof DISTRIBUTION>["tail"][number];

export const SIMULATION = graphql(
  `query ($topology: String!, $flow: String!) { topology(name: $topology) {
    revision flow(name: $flow) { simulation {
      packets confidence simulatedSeconds notes
      perPacket { ...Distribution } perInstant { ...Distribution } overHorizon { ...Distribution }
    } }
  } }`,
  [DISTRIBUTION],
);
