import { setTimeout as sleep } from "node:timers/promises";
import type { Db } from "../../store/database.js";
import { thinSamples } from "../../store/margin-samples.js";
import { Chore } from "./chore.js";

const EVERY_MS = 3_600_000;
/** It rests this many times as long as it worked. */
const REST_FACTOR = 4;

/** Thins the margin samples that are older than some days: at once, and then every hour. */
export function keepSamplesThin(db: Db, days: number, closed: AbortSignal, onError: (error: unknown) => void): Chore {
  const thin = async (): Promise<void> => {
    for (let afterId: bigint | null = 0n; afterId !== null;) {
      const start = performance.now();
      afterId = await thinSamples(db, days, afterId);
      await sleep(REST_FACTOR * (performance.now() - start), undefined, { signal: closed });
    }
  };
  return new Chore(thin, { firstMs: 0, everyMs: EVERY_MS, closed, onError });
}
