const BEST_EFFORT_PATTERNS = ["justAhead", "alwaysFull", "onAndOff"] as const;
export type BestEffortPattern = (typeof BEST_EFFORT_PATTERNS)[number];

/** How traffic behaves where its declaration leaves that open and no one choice is always the worst. */
export interface Conduct {
  readonly bestEffort: BestEffortPattern;
  /** Of the sources that are free to choose. */
  readonly packetSizes: "smallest" | "mixed";
  readonly isAligned: boolean;
}

/** Any six seeds in a row try every pair of a pattern and a choice of sizes. */
export function conductOf(seed: number, isAligned: boolean): Conduct {
  return {
    bestEffort: BEST_EFFORT_PATTERNS[Math.abs(seed) % BEST_EFFORT_PATTERNS.length],
    packetSizes: seed % 2 === 0 ? "smallest" : "mixed",
    isAligned,
  };
}
