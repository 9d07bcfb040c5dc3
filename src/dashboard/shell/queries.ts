import { type FieldsOf, graphql } from "../../client/graphql.js";
import { MARGIN } from "../api/fields.js";

export const OVERVIEW = graphql(
  `query ($topology: String!) { topology(name: $topology) {
    revision retiredAt policy { allowEstimates }
    summary {
      nodeCount linkCount downLinkCount flowCount slaFlowCount violatedFlowCount
      tightestMargin { ...Margin } busiestLink { link load }
    }
  } }`,
  [MARGIN],
);
export type Overview = FieldsOf<typeof OVERVIEW>;
