import { protectedLoad } from "../../network/protected-load.js";
import { duration, percent } from "../format.js";
import { isAllBestEffort, type LinkStatus } from "../links/link-figures.js";
import type { MapLink } from "./queries.js";

const LOAD_STEPS = [0.25, 0.5, 0.7, 0.85];

export interface Shading {
  readonly title: string;
  /** The values at which one level gives way to the next. */
  readonly stepLabels: readonly string[];
  readonly classOf: (link: MapLink) => string;
}

export function shadeByLoad(): Shading {
  return shading("Mean load", LOAD_STEPS, percent, protectedLoad);
}

/** Its steps are powers of ten, of which the highest lies just under the longest delay. */
export function shadeByDelay(links: readonly MapLink[]): Shading {
  const longestSeconds = links.reduce((most, { status }) => Math.max(most, status?.delaySeconds ?? 0), 0);
  const top = Math.floor(Math.log10(longestSeconds || 0.01));
  const steps = LOAD_STEPS.map((_, index) => 10 ** (top + 1 + index - LOAD_STEPS.length));
  return shading("Queueing delay bound", steps, duration, ({ delaySeconds }) => delaySeconds);
}

function shading(
  title: string,
  steps: readonly number[],
  format: (value: number) => string,
  valueOf: (status: LinkStatus) => number | null,
): Shading {
  function classOf({ down, status }: MapLink): string {
    if (down) return "down";
    if (!status?.flowCount) return "idle";
    if (isAllBestEffort(status)) return "best-effort";
    const value = valueOf(status);
    return value === null ? "unbounded" : `level-${steps.filter((step) => value >= step).length}`;
  }
  return { title, stepLabels: steps.map((step) => format(step)), classOf };
}
