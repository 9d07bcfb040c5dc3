// From dist, so that this is the very code that the servers run.
import { analyze } from "../../../dist/index.js";
import { formatDuration } from "../../../src/network/quantities/format.js";
import { generateAfdx } from "../afdx.js";
import type { Scenario } from "../bench.js";
import { stopwatch } from "../timing.js";

const MOST_SECONDS = 5;

/** Every method for every receiver, in the benchmark's process. */
export const afdx: Scenario = async function* ({ options }) {
  for (const scheduler of ["FIFO", "PRIORITY"] as const) {
    const network = generateAfdx(options.seed, { scheduler });
    const elapsed = stopwatch();
    const receivers = analyze(network).flatMap((analysis) => analysis.receivers);
    const seconds = elapsed();
    if (receivers.some(({ delaySeconds }) => delaySeconds === null)) throw new Error("A receiver has no bound.");
    const what = `AFDX, ${scheduler}: analysis of ${receivers.length} paths`;
    yield { what, figure: formatDuration(seconds), target: `${MOST_SECONDS} s`, met: seconds < MOST_SECONDS };
  }
};
