import { METHOD_NAMES, type MethodName } from "./bound.js";

/** Which bounds may admit a flow, and how full a link may get. */
export interface Policy {
  readonly methods: readonly MethodName[];
  readonly allowEstimates: boolean;
  /** No flow may take a link's mean load above this share. Absent where there is no ceiling. */
  readonly maxLoad?: number;
}

export const DEFAULT_POLICY: Policy = { methods: METHOD_NAMES, allowEstimates: false };
