/** What fields that do real work count for against the limit on a query's cost. A plain field counts 1. */
export const COST = {
  /** A database query that is not batched. */
  page: 50,
  /** Every method for one flow, many times over. */
  curves: 2000,
  /** Work that grows with a whole network or ledger. */
  wholeNetwork: 5000,
  /** Many analyses of a whole network, or a simulation. */
  search: 50_000,
} as const;

/** Long texts, JSON values and aliases count 1 for each so many characters. */
export const CHARACTERS_FOR_A_UNIT = 100;

/** The fields of one analysis, with its bounds and hops, on a path of usual length. */
export const COST_OF_AN_ANALYSIS = 150;
