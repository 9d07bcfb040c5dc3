// From dist, so that this is the very code that the servers run.
import { analyzeNetwork } from "../../../dist/calculus/analyze.js";
import { checkNetwork } from "../../../dist/network/checks/check-network.js";
import { formatDuration } from "../../../src/network/quantities/format.js";
import type { Scenario } from "../bench.js";
import { rounded, timeRow } from "../table.js";
import { stopwatch } from "../timing.js";

const FIRST_SAMPLE = 30;
const GROWTH = 8;
const LEAST_SPEED_UP = 100;

/** Analyses ever more of the flows. If all would take too long, the line through the last two times is extended. */
export const freshAnalysis: Scenario = async function* (bench) {
  const { admission, unit } = await bench.usualChurn();
  const site = await bench.usualSite();
  const names = site.workload.dice.shuffled(site.flows).map(({ name }) => name);
  const analyze = (wanted: number) => {
    const network = checkNetwork(site.network);
    const elapsed = stopwatch();
    const analyses = analyzeNetwork(network, names.slice(0, wanted));
    const seconds = elapsed();
    const missed = analyses.find(({ meetsSla }) => !meetsSla);
    if (missed) throw new Error(`A fresh analysis finds that the admitted ${missed.flowName} misses its SLA.`);
    return { count: analyses.length, seconds };
  };

  let [before, last] = [analyze(FIRST_SAMPLE), analyze(GROWTH * FIRST_SAMPLE)];
  const estimate = (count: number) =>
    count === last.count
      ? last.seconds
      : last.seconds +
        (Math.max(0, last.seconds - before.seconds) * (count - last.count)) / (last.count - before.count);
  const nextCount = () => Math.min(GROWTH * last.count, names.length);
  while (last.count < names.length && estimate(nextCount()) < bench.options.seconds) {
    [before, last] = [last, analyze(nextCount())];
  }

  const seconds = estimate(names.length);
  const sampled = last.count < names.length;
  if (sampled) {
    const runs = [before, last].map((run) => `${run.count} flows took ${formatDuration(run.seconds)}`);
    bench.notes.push(`The full analysis is extrapolated: ${runs.join(", and ")}.`);
  }
  yield timeRow(`Full fresh analysis${sampled ? ", extrapolated" : ""}`, seconds, unit.median);
  const speedUp = seconds / admission.median;
  const [figure, target] = [speedUp, LEAST_SPEED_UP].map((times) => `${rounded(times)} times`);
  yield { what: "An admission is faster by", figure, target, met: speedUp >= LEAST_SPEED_UP };
};
