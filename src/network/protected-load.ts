interface Loaded {
  readonly load: number;
  readonly classes: readonly { readonly bestEffort: boolean; readonly meanTrafficBps: number }[];
}

/** A link's load without best effort, which may be as full as it likes. */
export function protectedLoad({ load, classes }: Loaded): number {
  const sum = (some: Loaded["classes"]): number => some.reduce((bps, one) => bps + one.meanTrafficBps, 0);
  const bestEffortBps = sum(classes.filter(({ bestEffort }) => bestEffort));
  return bestEffortBps > 0 ? load * (1 - bestEffortBps / sum(classes)) : load;
}
